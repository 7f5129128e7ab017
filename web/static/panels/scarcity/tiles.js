// The day's scarcity in four figures.

import { Amount, Tile, clockOn, count, figure, html, intervalName, periodName } from "../../kit.js";
import { conditions, ratioText, ratios, sources } from "./intervals.js";
import { Dollars, isRange } from "./range.js";

export function Tiles({ found, exposure, day, month, account }) {
  function payments(title, of, period) {
    const range = exposure.portfolio[period === day ? "so_far" : "month_so_far"];
    if (isRange(range)) {
      const span = period === day ? exposure.days.map(periodName).join(" and ") : periodName(period);
      const note = `${span}, before the stop-loss, at a ratio of ${exposure.ratio_range.join(" to ")}`;
      return html`<${Tile} title=${title} note=${note}><${Dollars} of=${range} sign="$" /><//>`;
    }
    return html`<${Tile} title=${title} note=${`${periodName(period)}, before the stop-loss`}>
      <${Amount} of=${of} sign="$" explains=${{ ...account, line: "capacity.performance", period }} />
    <//>`;
  }
  return html`<div class="tiles">
    ${found.at && payments("Performance payments", found.days.includes(day) ? found.day : null, day)}
    ${payments("Performance this month", found.days.length ? found.month : null, month)}
    ${found.at && html`<${Condition} ...${found} day=${day} />`}
  </div>`;
}

function Condition({ intervals, at, conditions: stretches, day }) {
  const shown = intervals.find((one) => one.start === at);
  const span = stretches.map(({ start, end }) => `${clockOn(day, start)} to ${clockOn(day, end)}`).join(", and ");
  const rate = shown.rate === null ? "no rate is known" : `$${figure(shown.rate)}/MWh`;
  const known = ratios(shown).length > 0;
  return html`
    <${Tile} title="Balancing ratio" note=${`${sources(shown)} at ${intervalName(at)} · ${rate}`} worrying=${!known}
      >${known ? ratioText(shown) : "Unknown"}<//
    >
    <${Tile} title="Time in scarcity" note=${`${span} · ${conditions(shown).toLowerCase()}`}
      >${figure(intervals.length * 5)}
      min${stretches.length > 1 && html`<span class="note"> in ${count(stretches.length, "condition")}</span>`}<//
    >
  `;
}
