// The titles and order of families and lines, which come from the registry.

import { words } from "./format.js";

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
