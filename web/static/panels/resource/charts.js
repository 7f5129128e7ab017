// A resource's output and price by five minutes. All the charts of its day share a cursor and a zoom.

import { Card, Chart, INTERVAL, figure, go, here, html, intervalAxis, money, seconds } from "../../kit.js";

const mw = (value) => figure(value, 1, 3);
const series = (label, color, key, text, more) => ({ label, color, of: (row) => row[key], text, ...more });
const POWER = [
  series("Dispatch", "slate", "dispatch_mw", mw),
  series("Economic point", "amber", "economic_mw", mw, { dash: [3, 3] }),
  series("Meter", "accent", "meter_mw", mw),
];
const PRICE = [series("Real-time price, $/MWh", "violet", "price", money)];

const band = (color) => (span) => ({ start: seconds(span.start), end: seconds(span.end), color });

/** The span that the charts show, in seconds, and the props that they share. */
export function viewport({ start, end, scarcity, given }) {
  const [from, to] = [Number(given.from), Number(given.to)];
  const zoomed = seconds(start) <= from && from < to && to <= seconds(end) && !(from % INTERVAL || to % INTERVAL);
  const onZoom = (from, to) => go(here({ from, to }), { replace: true });
  return {
    zoomed,
    span: zoomed ? [from, to] : [seconds(start), seconds(end)],
    shared: { bands: scarcity.map(band("bad")), sync: "resource", onZoom },
  };
}

export function ZoomNote({ zoomed }) {
  if (zoomed) return html`<a href=${here({ from: null, to: null })}>Show the whole day</a>`;
  return html`<span class="wide-only">Drag to zoom</span>`;
}

export function Output(scene) {
  const { intervals, commitment_periods: periods } = scene;
  const { zoomed, span, shared } = viewport(scene);
  const axis = intervalAxis(...span, intervals);
  const common = {
    ...shared,
    axis,
    rest: Math.max(
      axis.rows.findLastIndex((row) => row?.meter_mw),
      0,
    ),
  };
  const known = (list) => list.filter((one) => intervals.some((row) => one.of(row) !== null));
  const note = html`
    ${periods.length > 0 && html`<span class="shading"><i class="swatch area accent" />committed</span>`}
    ${shared.bands.length > 0 && html`<span class="shading"><i class="swatch area bad" />scarcity</span>`}
    <${ZoomNote} zoomed=${zoomed} />
  `;
  return html`<${Card} title="MW and price" note=${note}>
    <${Chart}
      label="Meter, dispatch and economic point in MW"
      series=${known(POWER)}
      height=${190}
      ...${common}
      bands=${[...periods.map(band("accent")), ...shared.bands]}
    />
    ${known(PRICE).length > 0 && html`<${Chart} label="Real-time price" series=${PRICE} height=${110} ...${common} />`}
  <//>`;
}
