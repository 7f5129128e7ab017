// What to say of a day that has no scored interval.

import { duration, here, html, periodName, seconds, shortDay, there, useData } from "../../kit.js";

const FEEDS = ["scarcity_flagged", "reserve_constraint_priced"];

export function Calm({ day, overview, found: { days } }) {
  const { data: heard } = useData("feeds");
  if (overview.scarcity && day === overview.today)
    return html`<p class="callout">The condition has just begun. Its first interval is scored when it ends.</p>`;
  const links = days.map(
    (one, index) => html`${index > 0 && ", "}<a href=${here({ day: one, at: null })}>${shortDay(one)}</a>`,
  );
  return html`<div class="callout">
    <h2>No Capacity Scarcity Condition is logged for ${periodName(day)}</h2>
    <p class="muted">
      ${heard && lastHeard(heard)} A silent feed looks like a calm day: see
      <a href=${there("data-health")}>Data health</a>.
    </p>
    ${days.length > 0 && html`<p class="muted">This month had scarcity on ${links}.</p>`}
  </div>`;
}

function lastHeard({ feeds, server_time: now }) {
  const times = feeds
    .filter((feed) => feed.last_logged && FEEDS.includes(feed.type))
    .map((feed) => seconds(feed.last_logged));
  if (!times.length) return "The log has never heard of scarcity or reserve constraints.";
  return `The log last heard of scarcity or reserve constraints ${duration(seconds(now) - Math.max(...times))} ago.`;
}
