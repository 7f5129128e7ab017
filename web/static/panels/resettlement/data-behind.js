// What a reconciliation says of the data behind its amounts: where yours differs, and what each agreement proves.

import { Table, amountColumn, figureColumn, fullLineName, html } from "../../kit.js";

const BASES = {
  "own data": "Your own data",
  both: "Partly your data, partly the report's",
  report: "Only the report's own arithmetic",
  nothing: "No data: zero on both sides",
};
const ORDER = Object.keys(BASES);

const stated = (key, label) =>
  amountColumn(key, label, (row) => ({ amount: row[key], status: "final" }), null, { status: null });
const lineName = (row) => (/^[a-z_]+\.[a-z_]+$/.test(row.line) ? fullLineName(row.line) : row.line);

const DIFFERING = [
  { key: "text", label: "Finding", style: "prose" },
  { key: "quantity", label: "Quantity", style: "wraps" },
  { key: "participant", label: "Participant", style: "wide-only" },
  { key: "period", label: "Period" },
  { key: "hour_ending", hidden: true },
  figureColumn("ours", "Yours", 3, { hidden: true }),
  figureColumn("reported", "Reported", 3, { hidden: true }),
  { key: "report", label: "Report", style: "wide-only" },
  { key: "line", label: "Line", style: "wraps", cell: lineName },
  stated("effect", "Effect"),
];

const AGREEING = [
  { key: "line", label: "Line", style: "wraps", cell: lineName },
  { key: "resource", label: "Resource", cell: (row) => row.resource || (row.asset && `asset ${row.asset}`) },
  { key: "participant", label: "Participant", style: "wide-only" },
  { key: "period", label: "Period" },
  stated("ours", "Amount"),
  { key: "rests_on", label: "Rests on", style: "wraps", cell: (row) => BASES[row.rests_on] },
];

export function DataBehind({ disagreements, agreements }) {
  const sorted = [...agreements].sort((one, other) => ORDER.indexOf(one.rests_on) - ORDER.indexOf(other.rests_on));
  return html`
    ${
      disagreements.length > 0 &&
      html`<${Table}
        title="Where your data and the reports differ"
        note="Yours is settled. A positive effect is owed to the participant, and is already in our amount."
        columns=${DIFFERING}
        rows=${disagreements}
        file="data-that-differs"
      />`
    }
    ${
      agreements.length > 0 &&
      html`<${Table}
        title="Amounts that agree"
        note="An amount worked out from a report's own quantities checks its arithmetic, and not its data."
        columns=${AGREEING}
        rows=${sorted}
        file="agreements"
      />`
    }
  `;
}
