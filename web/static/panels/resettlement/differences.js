// The columns of a table of differences, with each line's causes.

import {
  LINE_COLUMNS, amountColumn, count, fullLineName, holderName, html, keyOf, onPhone, useState, weakest, words,
} from "../../kit.js";
import { Figures } from "../explanation/figures.js";

/** `before` and `after` name runs. Without `after`, that side is the live positions. */
export function differenceColumns(before, after) {
  const side = (key, label, run) =>
    amountColumn(
      key,
      label,
      (row) => ({ amount: row[key], status: row[`status_${key}`] }),
      (row) => ({ ...keyOf(row), run }),
      { style: "wide-only" },
    );
  const change = (row) => ({ amount: row.change, status: weakest([row.status_before, row.status_after]) });
  // One column says which line it is, so that the causes have room. On a phone they go below it.
  const [resource, ...others] = LINE_COLUMNS;
  const named = (row) =>
    html`<b>${row.resource || row.participant}</b>
      <div class="note">${fullLineName(row.line)} · ${row.period} · ${holderName(row)}</div>
      ${onPhone() && html`<${Causes} ...${row} />`}`;
  return [
    { ...resource, style: "prose difference", cell: named },
    ...others.map((column) => ({ ...column, hidden: true })),
    side("before", "Before", before),
    side("after", "After", after),
    amountColumn("change", "Change", change, null, { style: "strong" }),
    {
      key: "causes",
      label: "Causes",
      style: "prose wide-only causes-column",
      sort: false,
      value: (row) => row.causes.map(inWords).join("; "),
      cell: (row) => html`<${Causes} ...${row} />`,
    },
  ];
}

const titleOf = (cause) => cause.title || [words(cause.type), cause.subject].filter(Boolean).join(": ");
const values = (cause) => (cause.old || cause.new) && `${cause.old} → ${cause.new}`;
const LINKS = { indirect: "through another result", possible: "possibly" };

const inWords = (cause) => [titleOf(cause), cause.span, values(cause), LINKS[cause.link]].filter(Boolean).join(", ");

function Cause({ cause }) {
  const notes = [cause.span, cause.revision && `revision ${cause.revision}`, cause.source && `sent by ${cause.source}`];
  return html`<li>
    ${titleOf(cause)}${LINKS[cause.link] && html`<span class="tag">${LINKS[cause.link]}</span>`}
    ${!cause.table && html`<b>${values(cause)}</b>`}
    <div class="note">${notes.filter(Boolean).join(" · ")}</div>
    ${cause.table && html`<${Figures} table=${cause.table} label=${titleOf(cause)} pageRows=${4} />`}
  </li>`;
}

function Causes({ causes: [first, ...more], notices_after: notices }) {
  const [open, setOpen] = useState(false);
  const shown = first ? [first, ...(open ? more : [])] : [];
  return html`
    <ul class="causes">
      ${shown.map((cause) => html`<${Cause} cause=${cause} />`)}
    </ul>
    ${
      more.length > 0 &&
      html`<button class="link" aria-expanded=${open} onClick=${() => setOpen(!open)}>
        ${open ? "Only the first cause" : count(more.length, "more cause")}
      </button>`
    }
    ${notices.map((text) => html`<div class="note">${text}</div>`)}
  `;
}
