// A table as a CSV file or a workbook.

import { request, save } from "../core/api.js";
import { words } from "../core/format.js";
import { isTime } from "../core/time.js";
import { valueOf } from "./columns.js";

const DAY_KEYS = /(^|_)(period|day|date)$/;

export async function exportTable(format, { columns, rows, totals, file }) {
  const exported = columns.filter((column) => column.exported !== false);
  const fields = exported.flatMap((column) => {
    const heading = headingOf(column, exported);
    const cells = rows.map((row) => valueOf(column, row)?.toString() ?? null);
    const numeric = Boolean(column.numeric);
    const dated = !numeric && (DAY_KEYS.test(column.key) || cells.some(isTime));
    const totalled = Boolean(totals && column.total);
    const own = { column: { name: column.key, heading, numeric, rounded: true, dated, totalled }, cells };
    if (!column.status) return [own];
    const statuses = rows.map((row) => column.status(row) ?? null);
    return [own, { column: { name: `${column.key}_status`, heading: `${heading} status` }, cells: statuses }];
  });
  const body = JSON.stringify({
    format,
    columns: fields.map(({ column }) => column),
    rows: rows.map((_, index) => fields.map(({ cells }) => cells[index])),
  });
  await save(await request("spreadsheet", {}, { body }), `${file}.${format}`);
}

/** The heading on screen, or the key in words where that would not tell two columns apart. */
function headingOf(column, among) {
  const shown = ({ key, label = words(key), group }) => (group ? `${label} (${group})` : label);
  const twins = among.filter((other) => shown(other) === shown(column));
  return twins.length > 1 ? words(column.key) : shown(column);
}
