// A resource's dollars by hour. The bars and the curve are the lines' own parts, so they end at the amounts beside them.

import {
  Amount, Card, Chart, dollars, figure, fullLineName, hourAxis, html, inLineOrder, isZero, negated, seconds, sum,
  total,
} from "../../kit.js";
import { ZoomNote, viewport } from "./charts.js";

const HOUR = 3600;
const determinant = (label, color, key) => ({ label, color, of: (row) => row[key], text: dollars });
const DETERMINANTS = [
  determinant("Cost", "charge", "cost"),
  determinant("Revenue", "good", "revenue"),
  determinant("Margin if left alone", "violet", "best_net"),
  determinant("Actual margin", "good", "actual_net"),
];

/** Each hour's determinant is rounded, so the cents of their sum would not be those of the working. */
const toTheDollar = (text) => figure(text).replace(/\d/, "$$$&");

/** For each hour of the day, its `start` and the `amount` of these lines in it. */
function byHour({ start, end }, lines) {
  const parts = lines.flatMap((line) => line.hours);
  return Array.from({ length: (seconds(end) - seconds(start)) / HOUR }, (_, index) => {
    const at = seconds(start) + index * HOUR;
    const own = parts.filter((part) => seconds(part.start) === at);
    return { start: new Date(at * 1000).toISOString(), amount: sum(own.map((part) => part.amount)) };
  });
}

export function Accrued(scene) {
  const { daily, now } = scene;
  const { zoomed, span, shared } = viewport(scene);
  const hours = byHour(scene, daily);
  const begun = (hour) => !now || seconds(hour.start) < seconds(now);
  const last = hours.findLastIndex((hour, index) => !index || begun(hour) || !isZero(hour.amount));
  const whole = total(daily).amount;
  const upTo = (index) => sum(hours.slice(0, index + 1).map((hour) => hour.amount));
  const rows = hours
    .slice(0, last + 1)
    .map((hour, index) => ({ ...hour, accrued: index === last ? whole : upTo(index) }));
  const rest = sum([whole, negated(upTo(last))]);
  const note = isZero(rest)
    ? "all its lines, to the end of each hour"
    : `${dollars(rest)} is not divided by hour, and comes last`;
  const series = [{ label: "So far", color: "accent", fill: true, width: 2, of: (row) => row.accrued, text: dollars }];
  return html`<${Card}
    title="The day as it accrues"
    note=${html`${note} ${!scene.intervals.length && html`<${ZoomNote} zoomed=${zoomed} />`}`}
  >
    <${Chart}
      label="The day as it accrues"
      series=${series}
      axis=${hourAxis(...span, rows)}
      height=${130}
      ...${shared}
    />
  <//>`;
}

/** A chart for each line that has an amount by hour, and then for each credit whose revenue covered its cost. */
export function Credits(scene) {
  const { daily, determinants } = scene;
  const paid = daily.filter((line) => line.hours.some((hour) => !isZero(hour.amount))).map((line) => line.line);
  const covered = determinants.filter((row) => row.cost !== null).map((row) => row.line);
  const names = new Set([...inLineOrder(paid), ...inLineOrder(covered)]);
  return (
    names.size > 0 &&
    html`<div class="pair">${[...names].map((line) => html`<${Credit} key=${line} ...${scene} line=${line} />`)}</div>`
  );
}

function Credit({ line, ...scene }) {
  const { daily, determinants, selection } = scene;
  const { span, shared } = viewport(scene);
  const lines = daily.filter((one) => one.line === line);
  const known = new Map(determinants.filter((row) => row.line === line).map((row) => [seconds(row.start), row]));
  const rows = byHour(scene, lines).map((hour) => ({ ...known.get(seconds(hour.start)), ...hour }));
  const compared = DETERMINANTS.filter((one) => rows.some(one.of));
  const bars = {
    label: compared.length ? "Credit" : "Amount",
    color: "accent",
    bars: true,
    of: (row) => row.amount,
    text: dollars,
  };
  const axis = hourAxis(...span, rows);
  const size = (row) => Math.abs(row?.amount ?? 0) + (row?.cost ? 0.001 : 0);
  const largest = axis.rows.findIndex((row) => size(row) === Math.max(...axis.rows.map(size)));
  const sums = compared.map(
    (one) => `${one.label.toLowerCase()} ${toTheDollar(sum(rows.map(one.of).filter(Boolean)))}`,
  );
  const amount = html`<b class="beside-title"
    ><${Amount} of=${total(lines)} sign="$" explains=${{ ...selection, line }}
  /></b>`;
  return html`<${Card} title=${fullLineName(line)} end=${amount}>
    <${Chart}
      label=${`${fullLineName(line)} by hour`}
      series=${[bars, ...compared]}
      axis=${axis}
      rest=${largest}
      height=${140}
      ...${shared}
    />
    ${sums.length > 0 && html`<p class="note foot">In all, for the whole asset: ${sums.join(" against ")}.</p>`}
  <//>`;
}
