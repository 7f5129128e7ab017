// What the page says around a view: trouble, scarcity, and where to find figures.

import {
  clockOn, dollars, figure, freshness, here, hourName, html, params, periodName, stamp, there, useData, useStore,
  words,
} from "../kit.js";
import { rangeText } from "../panels/scarcity/range.js";

/** Each state's name, and what it means for the figures. */
export const STATES = {
  connecting: ["Connecting"],
  live: ["Live"],
  retrying: ["Retrying"],
  behind: [
    "Catching up",
    "The positions are more than ten seconds behind the log, so these figures may lack recent events.",
  ],
  halted: ["Halted", "A settlement step has stopped, so these figures are not moving. Data health says why."],
  rebuilding: ["Rebuilding", "The positions are being built from the log, or no worker is running."],
  unavailable: [
    "Unavailable",
    "The server cannot reach its log or its positions, so these figures may be out of date.",
  ],
  disconnected: [
    "Disconnected",
    "The connection to the server is lost. The page keeps trying, and recovers by itself.",
  ],
};

export function Trouble({ state }) {
  const { problem, readAt } = useStore(freshness);
  const text = STATES[state][1] ?? problem;
  const age = readAt && (state === "disconnected" || problem) && ` Last read at ${stamp(readAt, { seconds: true })}.`;
  return html`<div id="trouble" role="alert">${text && html`<p class="banner warning">${text}${age}</p>`}</div>`;
}

export function Alarm({ overview }) {
  const { participant, subaccount } = params();
  const { data: exposure } = useData(overview?.scarcity && "exposure", { participant, subaccount, limit: 1 });
  if (!overview?.scarcity) return null;
  const soFar = exposure?.portfolio.so_far;
  const { since, conditions, capacity_zones: zones, published_ratio: ratio } = overview.scarcity;
  const facts = [
    `since ${clockOn(overview.now.slice(0, 10), since)} (${hourName(since)})`,
    `${conditions.map(words).join(" and ").toLowerCase()} reserves`,
    zones.length ? zones.join(", ") : "all zones",
    ratio !== null && `balancing ratio ${figure(ratio, 3, 4)}`,
    soFar && soFar.value !== "0.00" && `${rangeText(soFar, dollars)} so far`,
  ];
  return html`<aside class="banner scarce" aria-label="Scarcity now">
    <strong role="alert">Capacity Scarcity Condition</strong>
    <span>${facts.filter(Boolean).join(" · ")}</span>
    <a href=${there("scarcity", { day: null })}>See performance</a>
  </aside>`;
}

export function NearestDay({ day, nearest_day: nearest }) {
  if (!nearest || nearest === day) return null;
  const link = html`<a href=${here({ day: nearest, offset: null })}>Go to ${periodName(nearest)}</a>`;
  const which = nearest < day ? "the latest earlier day" : "the first day";
  return html`<p class="callout">${periodName(day)} has no positions. ${link}, ${which} that has.</p>`;
}

export function Welcome({ participants, token }) {
  if (participants) return html`<p class="callout">There are no positions for ${participants.join(", ")} yet.</p>`;
  const where = `--url ${new URL(".", location).href.slice(0, -1)}${token ? " --token TOKEN" : ""}`;
  const header = token ? '-H "Authorization: Bearer TOKEN" ' : "";
  const step = (title, text, command) =>
    html`<li>
      <h3>${title}</h3>
      <p class="note">${text}</p>
      <pre>${command}</pre>
    </li>`;
  return html`<section class="card welcome">
    <h2>No positions yet</h2>
    <p><a href=${there("load")}>Drop your files on this page</a>, or send events to the log. It fills in by itself.</p>
    <ol>
      ${step("Load your files", "JSON Lines of events, ISO-NE's reports, or your own CSV and Excel tables.", `tallywatt ingest FILE... ${where}`)}
      ${step("Or connect a system", "Post events as they happen.", `curl --data-binary @events.jsonl ${header}${new URL("api/events", location)}`)}
      ${step("Or look around first", "Play a synthetic scarcity day on a server of its own. Nothing is kept.", "tallywatt demo --port 8751")}
    </ol>
    <p class="note">Sent something already? <a href=${there("data-health")}>Data health</a> lists what was rejected.</p>
  </section>`;
}
