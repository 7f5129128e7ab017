// What the page says around a view: trouble, scarcity, and where to find figures.

import { here, there } from "./address.js";
import { h } from "./dom.js";
import { clock, figure, hourEnding, periodName, stamp, words } from "./format.js";

export const STATES = {
  connecting: ["Connecting"],
  live: ["Live"],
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

export function trouble(state, problem, readAt) {
  const text = STATES[state][1] ?? problem;
  const age = readAt && (state === "disconnected" || problem) && ` Last read at ${stamp(readAt, { seconds: true })}.`;
  return text && h("p.banner.warning", null, text, age);
}

export function alarm(scarcity) {
  if (!scarcity) return null;
  const { since, conditions, capacity_zones: zones, published_ratio: ratio } = scarcity;
  const facts = [
    `since ${clock(since)} (HE ${hourEnding(since)})`,
    `${conditions.map(words).join(" and ").toLowerCase()} reserves`,
    zones.length ? zones.join(", ") : "all zones",
    ratio !== null && `balancing ratio ${figure(ratio, 3, 4)}`,
  ];
  return h(
    "p.banner.scarce",
    null,
    h("strong", { role: "alert" }, "Capacity Scarcity Condition"),
    h("span", null, facts.filter(Boolean).join(" · ")),
    h("a", { href: there("scarcity", { day: null }) }, "See performance"),
  );
}

export function lead({ day, nearest_day: nearest }) {
  if (!nearest || nearest === day) return null;
  const link = h("a", { href: here({ day: nearest, offset: null }) }, `Go to ${periodName(nearest)}`);
  const which = nearest < day ? "the latest earlier day" : "the first day";
  return h("p.callout", null, `${periodName(day)} has no positions. `, link, `, ${which} that has.`);
}

export function welcome({ participants, token }) {
  if (participants) return h("p.callout", null, `There are no positions for ${participants.join(", ")} yet.`);
  const where = `--url ${new URL(".", location).href.slice(0, -1)}${token ? " --token TOKEN" : ""}`;
  const step = (title, text, command) =>
    h("li", null, h("h3", null, title), h("p.note", null, text), h("pre", null, command));
  return h(
    "section.card.welcome",
    null,
    h("h2", null, "No positions yet"),
    h("p", null, "Send events to the log, and this page fills in by itself."),
    h(
      "ol",
      null,
      step(
        "Load your files",
        "JSON Lines of events, ISO-NE's reports, or your own CSV and Excel tables.",
        `tallywatt ingest FILE... ${where}`,
      ),
      step(
        "Or connect a system",
        "Post events as they happen.",
        `curl --data-binary @events.jsonl ${token ? '-H "Authorization: Bearer TOKEN" ' : ""}${new URL("api/events", location)}`,
      ),
      step(
        "Or look around first",
        "Play a synthetic scarcity day on a server of its own. Nothing is kept.",
        "tallywatt demo --port 8751",
      ),
    ),
    h(
      "p.note",
      null,
      "Sent something already? ",
      h("a", { href: there("data-health") }, "Data health"),
      " lists what was rejected.",
    ),
  );
}
