// Inputs that are missing or in conflict.

import {
  Button, SearchBox, Table, count, explaining, fullLineName, get, html, periodName, useState,
} from "../../kit.js";

const COLUMNS = [
  {
    key: "input",
    label: "Input",
    style: "prose",
    sort: false,
    cell: (gap) => html`${gap.input}${gap.conflict && html`<span class="tag bad">conflict</span>`}`,
  },
  { key: "lines", label: "Lines", numeric: true, sort: false },
  {
    key: "first_line",
    label: "For example",
    style: "prose",
    sort: false,
    value: ({ first }) => [first.participant, first.resource, first.line, first.period].filter(Boolean).join(" "),
    cell: ({ first }) =>
      html`<a href=${explaining(first)}
        >${fullLineName(first.line)} · ${first.resource || first.participant} · ${first.period}</a
      >`,
  },
];

export function Gaps({ rows, total, query, offset, month }) {
  const [conflicts, setConflicts] = useState(null);
  const scan = async () => setConflicts(await get("conflicts", { since: "0-0" }));
  const all = async () => ({ rows: (await get("missing", { ...query, limit: 0 })).rows });
  return html`
    <${Table}
      title="Missing inputs and conflicts"
      note=${periodName(month)}
      file=${`missing-${month}`}
      tools=${html`<${SearchBox} label="Search inputs" /><${Button} onClick=${scan}>Find all conflicts<//>`}
      columns=${COLUMNS}
      rows=${rows}
      remote=${{ offset, total, all }}
      empty=${query.search ? "No input matches the search." : "No line of this month lacks an input."}
    />
    ${conflicts && html`<${Conflicts} ...${conflicts} />`}
  `;
}

function Conflicts({ facts, total }) {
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
