// Times, days and hours ending, all Eastern wherever the browser is. No other file works out an hour's label.

const ZONE = "America/New_York";
export const INTERVAL = 300; // Seconds.
const HOUR_MS = 3_600_000;
const eastern = (options) => new Intl.DateTimeFormat("en-US", { timeZone: ZONE, hourCycle: "h23", ...options });
const CLOCK = eastern({ hour: "2-digit", minute: "2-digit" });
const PARTS = eastern({ year: "numeric", month: "2-digit", day: "2-digit", second: "2-digit", timeZoneName: "short" });
const dated = (options) => new Intl.DateTimeFormat("en-US", { timeZone: "UTC", ...options });
const DAY = dated({ weekday: "short", month: "short", day: "numeric", year: "numeric" });
const SHORT_DAY = dated({ month: "short", day: "numeric" });
const SHORT_MONTH = dated({ month: "short" });
const MONTH = dated({ month: "long", year: "numeric" });

export const isTime = (text) => typeof text === "string" && /^\d{4}-\d\d-\d\dT\d\d:\d\d.*(Z|[-+]\d\d:\d\d)$/.test(text);
export const seconds = (time) => Date.parse(time) / 1000;
export const clock = (time) => CLOCK.format(new Date(time));
export const shortDay = (day) => SHORT_DAY.format(new Date(day));
export const shortMonth = (month) => SHORT_MONTH.format(new Date(month));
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

/** "HE 15", for the hour that holds a time. */
export const hourName = (time) => `HE ${hourEnding(time)}`;

/** "14:30 (HE 15)". The hour ending tells the two 01:30s of the long day apart. */
export const intervalName = (time) => `${clock(time)} (${hourName(time)})`;

/** A time as seen from an Operating Day: "14:30" within it, "24:00" at its end, and otherwise with its date. */
export function clockOn(day, time) {
  const [date, wall] = stamp(time).split(" ");
  if (date === day) return wall;
  return date === dayPlus(day, 1) && wall === "00:00" ? "24:00" : `${wall} on ${shortDay(date)}`;
}

/** A time as a datetime-local input holds it. */
export const wallTime = (time) => stamp(time, { seconds: true }).slice(0, 19).replace(" ", "T");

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
