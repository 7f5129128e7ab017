// Amounts are exact strings. They are regrouped for reading here, and never added.

import { explaining } from "./address.js";
import { h } from "./dom.js";

const ZONE = "America/New_York";
const HOUR_MS = 3_600_000;
const eastern = (options) => new Intl.DateTimeFormat("en-US", { timeZone: ZONE, hourCycle: "h23", ...options });
const CLOCK = eastern({ hour: "2-digit", minute: "2-digit" });
const PARTS = eastern({ year: "numeric", month: "2-digit", day: "2-digit", second: "2-digit", timeZoneName: "short" });
const dated = (options) => new Intl.DateTimeFormat("en-US", { timeZone: "UTC", ...options });
const DAY = dated({ weekday: "short", month: "short", day: "numeric", year: "numeric" });
const SHORT_DAY = dated({ month: "short", day: "numeric" });
const MONTH = dated({ month: "long", year: "numeric" });

const SPELLINGS = {
  "day ahead": "day-ahead",
  "real time": "real-time",
  "stop loss": "stop-loss",
  "ten minute": "ten-minute",
};
const CAPITALS = /\b(mw|lng|ncpc|lmp|dard|dne|iep|iso|id)\b/g;

export const isDecimal = (text) => typeof text === "string" && /^-?\d+(\.\d+)?(E[-+]\d+)?$/.test(text);
export const isTime = (text) => typeof text === "string" && /^\d{4}-\d\d-\d\dT\d\d:\d\d.*(Z|[-+]\d\d:\d\d)$/.test(text);
export const isZero = (text) => !/[1-9]/.test(text);

export function money(text, sign = "") {
  const [whole, fraction = ""] = text.replace("-", "").split(".");
  const minus = text.startsWith("-") && !isZero(text) ? "−" : "";
  return `${minus}${sign}${whole.replace(/\B(?=(\d{3})+$)/g, ",")}.${fraction.padEnd(2, "0")}`;
}

const FIGURES = new Map();

/** A quantity, rounded for the eye. Intl reads a decimal string exactly. */
export function figure(value, least = 0, most = least) {
  if (value === null || value === undefined) return "–";
  const key = `${least} ${most}`;
  const options = { minimumFractionDigits: least, maximumFractionDigits: most, signDisplay: "negative" };
  if (!FIGURES.has(key)) FIGURES.set(key, new Intl.NumberFormat("en-US", options));
  return FIGURES.get(key).format(value).replace("-", "−");
}

export const count = (number, noun) => `${figure(number)} ${noun}${number === 1 ? "" : "s"}`;

/** An amount with its status. With a `selection`, it links to its explanation. */
export function amount(one, selection, sign) {
  if (one?.amount === undefined || one.amount === null) return h("span.amount.none", null, "–");
  const kind = `amount.${one.status}${isZero(one.amount) ? ".zero" : ""}`;
  const text = money(one.amount, sign);
  const attributes = { title: one.status, "aria-label": `${text}, ${one.status}` };
  return selection
    ? h(`a.${kind}`, { ...attributes, href: explaining(selection) }, text)
    : h(`span.${kind}`, attributes, text);
}

export function words(name) {
  let text = name
    .replace(/[_.]/g, " ")
    .replace(CAPITALS, (word) => word.toUpperCase())
    .replace(/\bmwh\b/, "MWh");
  for (const [plain, spelled] of Object.entries(SPELLINGS)) text = text.replace(plain, spelled);
  return text.charAt(0).toUpperCase() + text.slice(1);
}

let titles = new Map(); // Of families and of lines, in the order in which they are shown.

/** Take the reply of `GET /api/lines`. */
export function learnLines({ families, lines }) {
  const withLines = (family) => [family, ...lines.filter((line) => line.family === family.name)];
  titles = new Map(families.flatMap(withLines).map(({ name, title }) => [name, title]));
}

// A stored run can hold a line that is no longer declared. It is spelled out from its name, and comes last.
export const familyOf = (line) => line.split(".")[0];
export const familyName = (family) => titles.get(family) ?? words(family);
export const lineName = (line) => words(titles.get(line) ?? line.slice(line.indexOf(".") + 1));
export const fullLineName = (line) =>
  line.includes(".") ? `${familyName(familyOf(line))}: ${lineName(line)}` : familyName(line);

export function inLineOrder(names) {
  const order = [...titles.keys()];
  const rank = (name) => order.indexOf(name) + 1 || order.length + 1;
  return [...names].sort((one, other) => rank(one) - rank(other) || one.localeCompare(other));
}

export const clock = (time) => CLOCK.format(new Date(time));
export const shortDay = (day) => SHORT_DAY.format(new Date(day));
export const periodName = (period) => (period.length === 7 ? MONTH : DAY).format(new Date(period));
export const dayPlus = (day, days) => new Date(Date.parse(day) + days * 24 * HOUR_MS).toISOString().slice(0, 10);

export function stamp(time, { seconds = false } = {}) {
  const part = Object.fromEntries(PARTS.formatToParts(new Date(time)).map(({ type, value }) => [type, value]));
  const tail = seconds ? `:${part.second.padStart(2, "0")}` : "";
  return `${part.year}-${part.month}-${part.day} ${clock(time)}${tail} ${part.timeZoneName}`;
}

/** ISO-NE's label: the long day runs 01, 02, 02X, 03 and the short day 01, 03, 04. */
export function hourEnding(time) {
  const [before, hour, after] = [-1, 0, 1].map((step) => parseInt(clock(+new Date(time) + step * HOUR_MS), 10));
  if (before === hour) return "02X";
  return String(after === hour + 2 ? after : hour + 1).padStart(2, "0");
}

/** An Eastern wall time, "2025-06-24T18:00", with its offset. In the repeated hour it is the first. */
export function withOffset(wall) {
  const full = wall.length === 16 ? `${wall}:00` : wall;
  return clock(`${full}-04:00`) === wall.slice(11, 16) ? `${full}-04:00` : `${full}-05:00`;
}

export function duration(seconds) {
  if (seconds < 60) return `${Math.max(Math.floor(seconds), 0)}\u00a0s`;
  if (seconds < 3600) return `${Math.floor(seconds / 60)}\u00a0min`;
  return seconds < 172_800 ? `${Math.floor(seconds / 3600)}\u00a0h` : `${Math.floor(seconds / 86_400)}\u00a0days`;
}
