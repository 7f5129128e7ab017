// A resource's day in charts, which share a cursor and a zoom.

import { Card, Chart, INTERVAL, dollars, figure, go, here, html, intervalAxis, money, seconds } from "../../kit.js";

const mw = (value) => figure(value, 1);
const series = (label, color, key, text, more) => ({ label, color, of: (row) => row[key], text, ...more });
const POWER = [
  series("Dispatch", "slate", "dispatch_mw", mw),
  series("Economic point", "amber", "economic_mw", mw, { dash: [3, 3] }),
  series("Meter", "accent", "meter_mw", mw),
];
const PRICE = [series("Real-time price, $/MWh", "violet", "price", money)];
const COSTS = [series("Cost", "charge", "cost", dollars), series("Revenue", "good", "revenue", dollars)];
const ACCRUED = [series("So far", "accent", "accrued_credit", dollars, { fill: true, width: 2 })];

export function Charts({ start, end, intervals, commitment_periods: periods, scarcity, given }) {
  const [from, to] = [Number(given.from), Number(given.to)];
  const zoomed = seconds(start) <= from && from < to && to <= seconds(end) && !(from % INTERVAL || to % INTERVAL);
  const axis = zoomed ? intervalAxis(from, to, intervals) : intervalAxis(seconds(start), seconds(end), intervals);
  const band = (color) => (span) => ({ start: seconds(span.start), end: seconds(span.end), color });
  const shared = {
    axis,
    bands: scarcity.map(band("bad")),
    rest: Math.max(
      axis.rows.findLastIndex((row) => row?.meter_mw),
      0,
    ),
    sync: "resource",
    onZoom: (from, to) => go(here({ from, to }), { replace: true }),
  };
  const note = html`
    <span class="shading"><i class="swatch area accent" />committed</span>
    <span class="shading"><i class="swatch area bad" />scarcity</span>
    ${zoomed ? html`<a href=${here({ from: null, to: null })}>Show the whole day</a>` : html`<span class="wide-only">Drag to zoom</span>`}
  `;
  return html`
    <${Card} title="MW and price" note=${note}>
      <${Chart}
        label="Meter, dispatch and economic point in MW"
        series=${POWER}
        height=${210}
        ...${shared}
        bands=${[...periods.map(band("accent")), ...shared.bands]}
      />
      <${Chart} label="Real-time price" series=${PRICE} height=${110} ...${shared} />
    <//>
    <div class="pair">
      <${Card} title="Cost against revenue" note="dollars per committed interval">
        <${Chart} label="Cost against revenue" series=${COSTS} height=${150} ...${shared} />
      <//>
      <${Card} title="Real-time credit as it accrues" note="whole asset">
        <${Chart} label="Accrued credit" series=${ACCRUED} height=${150} ...${shared} />
      <//>
    </div>
  `;
}
