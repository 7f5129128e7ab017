// The scarce intervals of a day, for all the chosen resources together: as charts, and as a table.

import {
  Card, Chart, INTERVAL, INTERVAL_COLUMNS, Table, amountColumn, dollars, figure, figureColumn, go, here, html,
  intervalAxis, seconds, words,
} from "../../kit.js";

const LEAST_INTERVALS_SHOWN = 12;

export const pick = (at) => go(here({ at }), { replace: true });
export const ratios = (interval) =>
  interval.zones
    .map((zone) => zone.balancing_ratio)
    .filter((ratio) => ratio !== null)
    .sort((one, other) => one - other);
export const ratioText = (interval) =>
  [...new Set([0, -1].map((end) => figure(ratios(interval).at(end), 3)))].join("–");
export const conditions = (interval) => [...new Set(interval.zones.map((zone) => words(zone.condition)))].join(", ");
const zoneRatios = (interval) =>
  interval.zones.map((zone) => `${zone.capacity_zone} ${zone.balancing_ratio ?? "unknown"}`).join("; ");

const mw = (value) => figure(value, 1);
const POWER = [
  { label: "Provided", color: "accent", width: 2, of: (one) => one.provided_mw, text: mw },
  { label: "Owed", color: "text", dash: [4, 3], of: (one) => one.owed_mw, text: mw },
];
const PAYMENT = [{ label: "Payment", color: "accent", bars: true, of: (one) => one.amount?.amount, text: dollars }];
const RATIO = [
  { label: "Ratio", color: "violet", width: 2, of: (one) => ratios(one).at(-1), text: (value) => figure(value, 3) },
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
  const chart = (title, series, note) =>
    html`<${Card} title=${title} note=${note}
      ><${Chart} label=${title} series=${series} fromZero=${series === PAYMENT} ...${shared}
    /><//>`;
  return html`<div class="trio">
    ${chart("MW provided against MW owed", POWER)}${chart("Dollars per interval", PAYMENT)}
    ${chart("Balancing ratio", RATIO, "the highest, if zones differ")}
  </div>`;
}

export function Intervals({ found: { intervals }, day }) {
  const columns = [
    ...INTERVAL_COLUMNS,
    { key: "condition", label: "Condition", value: conditions },
    {
      key: "balancing_ratio",
      label: "Balancing ratio",
      numeric: true,
      value: (one) => ratios(one).at(-1),
      cell: (one) => html`<span title=${zoneRatios(one)}>${ratioText(one)}</span>`,
    },
    { key: "zone_ratios", hidden: true, value: zoneRatios },
    figureColumn("rate", "Rate, $/MWh", 0),
    figureColumn("provided_mw", "Provided MW", 1),
    figureColumn("owed_mw", "Owed MW", 1),
    amountColumn("amount", "Payment", (one) => one.amount),
  ];
  return html`<${Table}
    title="Intervals"
    pageRows=${24}
    columns=${columns}
    rows=${intervals.toReversed()}
    file=${`scarcity-intervals-${day}`}
    note="Each interval is rounded on its own, so their sum can differ from the day's by cents."
  />`;
}
