// Inputs that nothing can use, because a name in them joins nothing.

import { Table, html, periodName, useData, words } from "../../kit.js";

const COLUMNS = [
  { key: "name", label: "Name", style: "wraps" },
  { key: "sort", label: "Of a", style: "wide-only", cell: (row) => words(row.sort) },
  { key: "nearest", label: "Nearest known name", style: "wraps" },
  { key: "cause", label: "Why", style: "wraps" },
  { key: "types", label: "Events", style: "prose wide-only", value: (row) => row.types.join(", ") },
  { key: "periods", label: "When", style: "wraps wide-only", value: (row) => row.periods.join(" to ") },
];

export function Unused({ day, month }) {
  // Such an input moves no amount, so no change announces it.
  const { data } = useData("unused", { day, limit: 0 }, { everyMs: 5000 });
  return (
    data &&
    html`<${Table}
      title="Names that join nothing"
      note=${`${periodName(month)}. Send these events again under the right name, and retract them.`}
      file=${`unused-${month}`}
      pageRows=${20}
      columns=${COLUMNS}
      rows=${data.rows}
      empty="Every name in this month's events is known."
    />`
  );
}
