// The inputs that are still needed, where to get each, and a workbook to fill in with them.

import { Button, Table, html, periodName, request, save, useData } from "../../kit.js";

const COLUMNS = [
  { key: "input", label: "Input", style: "prose" },
  { key: "when", label: "When", style: "prose" },
  { key: "where", label: "Get it from", style: "prose", value: (need) => need.where.replaceAll("`", "") },
];

/** `periods` are months. Where nothing is needed it shows nothing, unless `sayIfNone`. */
export function Needs({ periods, account, sayIfNone }) {
  // Just after a load, "nothing is needed" must not come from positions that do not hold the load yet.
  const query = { period: periods, ...account, wait: sayIfNone ? 60 : null };
  const { data, busy } = useData("needs", query);
  if (!data || busy || !(data.rows.length || sayIfNone)) return null;
  const workbook = async () => save(await request("needs", { ...query, format: "xlsx" }), "needed.xlsx");
  return html`<${Table}
    title="Still needed"
    note=${periods.map(periodName).join(", ")}
    file="needed"
    pageRows=${10}
    tools=${data.rows.some((need) => need.table) && html`<${Button} onClick=${workbook}>Workbook to fill in<//>`}
    columns=${COLUMNS}
    rows=${data.rows}
    rowKey=${(need) => `${need.input} ${need.subject}`}
    empty="No line lacks an input."
  />`;
}
