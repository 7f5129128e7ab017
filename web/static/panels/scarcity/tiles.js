// The day's scarcity in four figures.

import { Amount, INTERVAL, Tile, clock, figure, html, periodName, seconds } from "../../kit.js";
import { conditions, ratioText, ratios } from "./intervals.js";

export function Tiles({ found, day, month, account }) {
  const payments = (title, of, period) =>
    html`<${Tile} title=${title} note=${`${periodName(period)}, before the stop-loss`}>
      <${Amount} of=${of} sign="$" explains=${{ ...account, line: "capacity.performance", period }} />
    <//>`;
  return html`<div class="tiles">
    ${found.at && payments("Performance payments", found.day, day)}
    ${payments("Performance this month", found.month, month)} ${found.at && html`<${Condition} ...${found} />`}
  </div>`;
}

function Condition({ intervals, at }) {
  const shown = intervals.find((one) => one.start === at);
  const span = `${clock(intervals[0].start)} to ${clock((seconds(intervals.at(-1).start) + INTERVAL) * 1000)}`;
  const rate = shown.rate === null ? "no rate is known" : `$${figure(shown.rate)}/MWh`;
  const known = ratios(shown).length > 0;
  return html`
    <${Tile} title="Balancing ratio" note=${`at ${clock(at)} · ${rate}`} worrying=${!known}
      >${known ? ratioText(shown) : "Unknown"}<//
    >
    <${Tile} title="Time in scarcity" note=${`${span} · ${conditions(shown).toLowerCase()}`}
      >${figure(intervals.length * 5)} min<//
    >
  `;
}
