// A figure of the exposure: one value or, while the balancing ratio is unknown, a range.

import { Amount, html, money } from "../../kit.js";

export const isRange = (of) => of?.value === null;

/** `spell` puts one end into words. Minutes may have no upper end. */
export function rangeText(of, spell) {
  if (!of) return "–";
  if (!isRange(of)) return spell(of.value);
  return of.high === null ? `${spell(of.low)} or more` : `${spell(of.low)} to ${spell(of.high)}`;
}

export function Dollars({ of, status = "provisional", sign }) {
  if (!isRange(of)) return html`<${Amount} of=${of && { amount: of.value, status }} sign=${sign} />`;
  const end = (amount) => html`<span>${money(amount, sign)}</span>`;
  return html`<span class="amount incomplete range" title="The balancing ratio is unknown"
    >${end(of.low)} to ${end(of.high)}</span
  >`;
}

/** A column that shows the exposure's range in place of an amount which leaves out the intervals with no ratio. */
export function orRange(column, exposure, name) {
  const ranges = exposure.rows.filter((row) => isRange(row[name]));
  if (!ranges.length) return column;
  const key = (row) => `${row.participant}\n${row.resource}`;
  const byKey = new Map(ranges.map((row) => [key(row), row[name]]));
  const cell = (row) => (byKey.has(key(row)) ? html`<${Dollars} of=${byKey.get(key(row))} />` : column.cell(row));
  return { ...column, cell };
}
