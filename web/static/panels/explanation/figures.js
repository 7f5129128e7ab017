// A table that the server laid out: determinants, what some events say, or how they changed.

import {
  Button, clock, clockOn, count, decimals, figure, hourName, html, isDecimal, money, shortDay, stamp, useState,
} from "../../kit.js";
import { exportTable } from "../../parts/export.js";

const MOST_COLUMNS_SIDE_BY_SIDE = 4;

const dayOf = (time) => stamp(time).slice(0, 10);

/** `terms` marks a table of events: what all the rows of a wide one share is said once. With `file`, it exports. */
export function Figures({ table, label, file, terms = false, pageRows = Infinity, children }) {
  const [unfold, setUnfold] = useState(false);
  const [whole, setWhole] = useState(false);
  const rows = unfold ? table.unfolded : table.rows;
  const columns = table.columns
    .filter(({ key }) => !(unfold && key === "row_count"))
    .map((column) => ({ ...column, cell: cellOf(column, rows, terms) }));
  const wide = terms && (columns.length > MOST_COLUMNS_SIDE_BY_SIDE || columns[0].kind !== "time");
  const shared = columns.filter(({ key }) => wide && rows.every((row) => row[key] === rows[0][key]));
  const rest = columns.filter((column) => !shared.includes(column));
  const shown = whole ? rows : rows.slice(0, pageRows);
  const saver = (format, name) =>
    html`<${Button} class="link" aria-label=${`${name}: export ${label}`} onClick=${() => save(format, table, file)}
      >${name}<//
    >`;
  const more = html`<button class="link" onClick=${() => setWhole(true)}>Show all ${figure(rows.length)} rows</button>`;
  const folder = html`<button class="link" onClick=${() => setUnfold(!unfold)}>
    ${unfold ? "Fold rows that are alike" : "Show every interval"}
  </button>`;
  const leftOut = html`<span class="note">${count(table.left_out, "more row")} not shown</span>`;
  const under = [
    shown.length < rows.length && more,
    table.left_out > 0 && shown.length === rows.length && leftOut,
    table.unfolded && folder,
    file && [saver("csv", "CSV"), saver("xlsx", "Excel")],
    children,
  ];
  return html`<div class="figures-table">
    ${shared.length > 0 && html`<${Terms} columns=${shared} row=${rows[0]} />`}
    ${rest.length > 0 && html`<${Grid} ...${table} columns=${rest} rows=${shown} label=${label} />`}
    <div class="under">${under}</div>
  </div>`;
}

function Terms({ columns, row }) {
  const term = ({ key, label, cell }) =>
    key !== "row_count" &&
    html`<div>
      <dt>${label}</dt>
      <dd>${cell(row)}</dd>
    </div>`;
  return html`<dl class="terms">${columns.map(term)}</dl>`;
}

function Grid({ columns, rows, totals, result, rounding, label }) {
  const style = ({ key, kind }) =>
    `${["figure", "dollars"].includes(kind) ? "number" : kind}${key === result ? " result" : ""}`;
  const line = (row) =>
    html`<tr>
      ${columns.map((column) => html`<td class=${style(column)}>${column.cell(row)}</td>`)}
    </tr>`;
  const foot = (name, row) =>
    html`<tr>
      ${columns.map((one, index) => html`<td class=${style(one)}>${one.key in row ? one.cell(row) : !index && name}</td>`)}
    </tr>`;
  return html`<div class="frame" tabindex="0" role="group" aria-label=${label}>
    <table>
      <thead>
        <tr>
          ${columns.map((column) => html`<th class=${style(column)} scope="col">${column.label}</th>`)}
        </tr>
      </thead>
      <tbody>
        ${rows.map(line)}
      </tbody>
      ${
        totals &&
        html`<tfoot>
          ${foot("Total", totals)}${rounding && foot("Rounding", { [result]: rounding })}
        </tfoot>`
      }
    </table>
  </div>`;
}

function cellOf({ key, kind }, rows, ofEvents) {
  const values = rows.map((row) => row[key]).filter((value) => (value ?? null) !== null);
  const places = kind === "figure" ? decimals(values.filter(isDecimal), 0) : 0;
  // Intervals of one day need no date. A record's times can be of any day.
  const dated = kind === "time" && new Set(values.map(dayOf)).size > 1;
  const ofRecord = ofEvents && key !== "interval_start";
  return ({ [key]: value = null, until }) => {
    if (value === null) return "–";
    if (typeof value === "boolean") return value ? "yes" : "no";
    if (kind === "time")
      return ofRecord ? stamp(value) : html`<${Time} start=${value} until=${until} dated=${dated} />`;
    if (kind === "text" || !(isDecimal(value) || typeof value === "number")) return value;
    return kind === "dollars" ? money(value) : figure(value, places);
  };
}

function Time({ start, until, dated }) {
  const hours = new Set([start, until ? Date.parse(until) - 1 : start].map(hourName));
  return html`<span title=${stamp(start)}>
    ${dated && `${shortDay(dayOf(start))}, `}${clock(start)}${until && `–${clockOn(dayOf(start), until)}`}
    <span class="muted">${[...hours].join("–").replace("–HE ", "–")}</span>
  </span>`;
}

/** Every interval, where the table has them. */
function save(format, { columns, rows, unfolded, totals = {} }, file) {
  const until = { key: "until", label: "Until", kind: "time" };
  const listed = columns.flatMap((column) => (column.key !== "row_count" ? [column] : unfolded ? [] : [until]));
  const exported = listed.map(({ key, label, kind }) => ({
    key: key.replace(/[^\w. ]/g, "_"),
    label,
    value: (row) => row[key],
    numeric: ["figure", "dollars"].includes(kind),
    total: key in totals,
  }));
  return exportTable(format, { columns: exported, rows: unfolded ?? rows, totals: true, file });
}
