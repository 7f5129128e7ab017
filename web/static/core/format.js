// Numbers and names for reading. Amounts are exact decimal strings, and never pass through a float.

const SPELLINGS = {
  "day ahead": "day-ahead",
  "real time": "real-time",
  "stop loss": "stop-loss",
  "ten minute": "ten-minute",
};
const CAPITALS = /\b(mw|lng|ncpc|lmp|dard|dne|iep|iso|id)\b/g;

export const isDecimal = (text) => typeof text === "string" && /^-?\d+(\.\d+)?(E[-+]\d+)?$/.test(text);
export const isZero = (text) => !/[1-9]/.test(text);

export function money(text, sign = "") {
  const [whole, fraction = ""] = text.replace("-", "").split(".");
  const minus = text.startsWith("-") && !isZero(text) ? "−" : "";
  return `${minus}${sign}${whole.replace(/\B(?=(\d{3})+$)/g, ",")}.${fraction.padEnd(2, "0")}`;
}

export const dollars = (text) => money(text, "$");

const FIGURES = new Map();

/** A quantity, rounded for the eye. Intl reads a decimal string exactly. */
export function figure(value, least = 0, most = least) {
  if (value === null || value === undefined) return "–";
  const key = `${least} ${most}`;
  const options = { minimumFractionDigits: least, maximumFractionDigits: most, signDisplay: "negative" };
  if (!FIGURES.has(key)) FIGURES.set(key, new Intl.NumberFormat("en-US", options));
  return FIGURES.get(key).format(value).replace("-", "−");
}

/** How many decimals, at most six, show all of these exactly. Six let MW times any rate be checked to the cent. */
export function decimals(texts, least = 1) {
  const needed = (text) => figure(text ?? 0, 0, 6).split(".")[1]?.length ?? 0;
  return texts.reduce((most, text) => Math.max(most, needed(text)), least);
}

export const count = (number, noun) => `${figure(number)} ${noun}${number === 1 ? "" : "s"}`;

const STATUSES = ["incomplete", "provisional", "final"];

export const weakest = (statuses) => STATUSES.find((status) => statuses.includes(status)) ?? "final";

export const negated = (text) => (text.startsWith("-") ? text.slice(1) : `-${text}`);

/** The exact sum of decimal strings. */
export function sum(texts) {
  const split = texts.map((text) => text.split("."));
  const places = split.reduce((most, [, fraction = ""]) => Math.max(most, fraction.length), 2);
  const units = split.reduce((all, [whole, fraction = ""]) => all + BigInt(whole + fraction.padEnd(places, "0")), 0n);
  const digits = String(units < 0n ? -units : units).padStart(places + 1, "0");
  return `${units < 0n ? "-" : ""}${digits.slice(0, -places)}.${digits.slice(-places)}`;
}

/** Amounts ({amount, status}) added up, with the status of the weakest. Null if there are none. */
export function total(amounts) {
  const known = amounts.filter((one) => one?.amount);
  if (!known.length) return null;
  return { amount: sum(known.map((one) => one.amount)), status: weakest(amounts.map((one) => one?.status)) };
}

export function words(name) {
  let text = name
    .replace(/[_.]/g, " ")
    .replace(CAPITALS, (word) => word.toUpperCase())
    .replace(/\bmwh\b/, "MWh");
  for (const [plain, spelled] of Object.entries(SPELLINGS)) text = text.replace(plain, spelled);
  return text.charAt(0).toUpperCase() + text.slice(1);
}
