// When each kind of event was last logged.

import { Table, duration, html, seconds, stamp } from "../../kit.js";

const QUIET_SECONDS = 15 * 60;
const FIVE_MINUTE_FEEDS = [
  "clock_ticked",
  "dispatch_instructed",
  "meter_read",
  "price_posted",
  "reserve_constraint_priced",
];

export function Feeds({ feeds, server_time: now }) {
  const age = (feed) => (feed.last_logged ? seconds(now) - seconds(feed.last_logged) : null);
  const quiet = (feed) => age(feed) === null || (FIVE_MINUTE_FEEDS.includes(feed.type) && age(feed) > QUIET_SECONDS);
  const watched = (feed) => [...FIVE_MINUTE_FEEDS, "scarcity_flagged"].includes(feed.type);
  const type = (feed) => html`<code>${feed.type}</code>${quiet(feed) && html`<span class="tag bad">silent</span>`}`;
  const logged = (feed) => feed.last_logged && stamp(feed.last_logged, { seconds: true });
  const heard = (feed) => (age(feed) === null ? "never" : `${duration(age(feed))} ago`);
  const columns = [
    { key: "type", label: "Event", cell: type },
    { key: "last_logged", label: "Last logged", style: "wide-only", cell: logged },
    { key: "age_seconds", label: "Last heard", numeric: true, value: age, cell: heard },
  ];
  return html`<${Table}
    title="Feeds"
    note="A silent scarcity feed looks like a calm day."
    pageRows=${12}
    file="feeds"
    columns=${columns}
    rows=${feeds.toSorted((one, other) => quiet(other) - quiet(one) || watched(other) - watched(one))}
  />`;
}
