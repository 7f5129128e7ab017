// Inputs that are missing or in conflict.

import {
  Pending, SearchBox, Table, count, explaining, fullLineName, get, html, periodName, useData, useState,
} from "../../kit.js";

const COLUMNS = [
  {
    key: "input",
    label: "Input",
    style: "prose",
    sort: false,
    cell: (gap) => html`${gap.input}${gap.conflict && html`<span class="tag bad">conflict</span>`}`,
  },
  {
    key: "months",
    label: "In",
    style: "wraps",
    sort: false,
    value: (gap) => gap.months.map(periodName).join(", "),
  },
  { key: "lines", label: "Lines", numeric: true, sort: false },
  {
    key: "first_line",
    label: "For example",
    style: "prose wide-only",
    sort: false,
    value: ({ first }) => [first.participant, first.resource, first.line, first.period].filter(Boolean).join(" "),
    cell: ({ first }) =>
      html`<a href=${explaining(first)}
        >${fullLineName(first.line)} · ${first.resource || first.participant} · ${first.period}</a
      >`,
  },
];

export function Gaps({ rows, total, query, offset }) {
  const [scanning, setScanning] = useState(false);
  const scan = html`<button onClick=${() => setScanning(!scanning)}>
    ${scanning ? "Hide" : "Find"} all conflicts
  </button>`;
  const all = async () => ({ rows: (await get("missing", { ...query, limit: 0 })).rows });
  return html`
    <${Table}
      title="Missing inputs and conflicts"
      note="Every month"
      file="missing"
      tools=${html`<${SearchBox} label="Search inputs" />${scan}`}
      columns=${COLUMNS}
      rows=${rows}
      remote=${{ offset, total, all }}
      empty=${query.search ? "No input matches the search." : "No line lacks an input."}
    />
    ${scanning && html`<${Conflicts} />`}
  `;
}

function Conflicts() {
  // It reads every book, and a conflict can end without moving an amount. So it goes by the clock, not by changes.
  const reading = useData("conflicts", { since: "0-0" }, { follow: "never", everyMs: 3000 });
  if (!reading.data) return html`<${Pending} of=${reading} />`;
  const { facts, total } = reading.data;
  const part = total > facts.length ? `, of which these are the first ${facts.length}` : "";
  return html`<${Table}
    title="Conflicts in the whole log"
    pageRows=${20}
    file="conflicts"
    empty="No two events tie."
    note=${`${count(total, "fact")}${part}. Send the right value with a higher revision.`}
    columns=${[{ key: "fact", label: "Fact", style: "prose" }]}
    rows=${facts.map((fact) => ({ fact }))}
  />`;
}
