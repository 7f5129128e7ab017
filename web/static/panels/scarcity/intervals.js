// The scarce intervals of a day, for all the chosen resources together: as charts, and as a table.

import {
  Card, Chart, INTERVAL, INTERVAL_COLUMNS, Table, amountColumn, count, dollars, figure, figureColumn, go, here, html,
  intervalAxis, scoreColumns, seconds, words,
} from "../../kit.js";

const LEAST_INTERVALS_SHOWN = 12;

export const pick = (at) => go(here({ at }), { replace: true });
export const ratios = (interval) =>
  interval.zones
    .map((zone) => zone.balancing_ratio)
    .filter((ratio) => ratio !== null)
    .sort((one, other) => one - other);
export const ratioText = (interval) =>
  [...new Set([0, -1].map((end) => figure(ratios(interval).at(end), 3, 6)))].join("–");
export const conditions = (interval) => [...new Set(interval.zones.map((zone) => words(zone.condition)))].join(", ");
export const sources = (interval) =>
  [...new Set(interval.zones.map((zone) => zone.ratio_source).filter(Boolean))].join(", ");
const zoneRatios = (interval) =>
  interval.zones.map((zone) => `${zone.capacity_zone} ${zone.balancing_ratio ?? "unknown"}`).join("; ");

const mw = (value) => figure(value, 1, 3);
const TRANSFERRED = { label: "Transferred", color: "amber", of: (one) => one.metered.transferred_mw, text: mw };
const POWER = [
  { label: "Provided", color: "accent", width: 2, of: (one) => one.metered.provided_mw, text: mw },
  { label: "Owed", color: "text", dash: [4, 3], of: (one) => one.metered.owed_mw, text: mw },
];
const PAYMENT = [{ label: "Payment", color: "accent", bars: true, of: (one) => one.metered.payment, text: dollars }];
const RATIO = [
  { label: "Ratio", color: "violet", width: 2, of: (one) => ratios(one).at(-1), text: (value) => figure(value, 3, 6) },
];

export function Charts({ found: { intervals, at }, picked }) {
  const [first, last] = [0, -1].map((end) => seconds(intervals.at(end).start));
  const shared = {
    axis: intervalAxis(first, Math.max(last + INTERVAL, first + LEAST_INTERVALS_SHOWN * INTERVAL), intervals),
    bands: picked ? [{ start: seconds(at), end: seconds(at) + INTERVAL, color: "slate" }] : [],
    rest: (seconds(at) - first) / INTERVAL,
    height: 150,
    sync: "scarcity",
    onPick: (interval) => pick(interval.start),
  };
  const unmetered = Math.max(...intervals.map((one) => one.metered.unmetered));
  const leftOut = unmetered > 0 && `without ${count(unmetered, "unmetered resource")}`;
  const power = intervals.some((one) => Number(one.metered.transferred_mw)) ? [...POWER, TRANSFERRED] : POWER;
  const chart = (title, series, note) =>
    html`<${Card} title=${title} note=${note}
      ><${Chart} label=${title} series=${series} fromZero=${series === PAYMENT} ...${shared}
    /><//>`;
  return html`<div class="trio">
    ${chart("MW provided against MW owed", power, leftOut)}${chart("Dollars per interval", PAYMENT)}
    ${chart("Balancing ratio", RATIO, "the highest, if zones differ")}
  </div>`;
}

export function Intervals({ found: { intervals }, day }) {
  const rows = intervals.map((one) => ({ ...one, ...one.metered })).reverse();
  const columns = [
    ...INTERVAL_COLUMNS,
    { key: "condition", label: "Condition", value: conditions, style: "wide-only" },
    {
      key: "balancing_ratio",
      label: "Balancing ratio",
      numeric: true,
      value: (one) => ratios(one).at(-1),
      cell: (one) => html`<span title=${zoneRatios(one)}>${ratioText(one)}</span>`,
    },
    { key: "ratio_source", label: "Source", value: sources, style: "wide-only muted" },
    { key: "zone_ratios", hidden: true, value: zoneRatios },
    figureColumn("unmetered", "Left out, unmetered", 0, { hidden: !rows.some((one) => one.unmetered) }),
    ...scoreColumns(rows),
    figureColumn("rate", "Rate, $/MWh", [0, 2]),
    amountColumn("amount", "Payment", (one) => ({ amount: one.payment, status: one.amount?.status })),
  ];
  return html`<${Table}
    title="Intervals"
    pageRows=${24}
    columns=${columns}
    rows=${rows}
    file=${`scarcity-intervals-${day}`}
    note="(Provided + transferred − owed) × rate / 12. Each is rounded on its own, so their sum can differ from the day's by cents."
  />`;
}
