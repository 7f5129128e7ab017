// A table as a CSV file or a workbook.

import { request, save } from "../core/api.js";
import { valueOf } from "./columns.js";

export async function exportTable(format, { columns, rows, file }) {
  const fields = columns
    .filter((column) => column.exported !== false)
    .flatMap((column) => [
      { name: column.key, numeric: Boolean(column.numeric), of: (row) => valueOf(column, row) },
      ...(column.status ? [{ name: `${column.key}_status`, numeric: false, of: column.status }] : []),
    ]);
  const body = JSON.stringify({
    format,
    columns: fields.map(({ name, numeric }) => ({ name, numeric })),
    rows: rows.map((row) => fields.map(({ of }) => of(row)?.toString() ?? null)),
  });
  await save(await request("spreadsheet", {}, { body }), `${file}.${format}`);
}
