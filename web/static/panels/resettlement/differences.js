// The columns of a table of differences, with each line's causes.

import { LINE_COLUMNS, amountColumn, html, keyOf, weakest } from "../../kit.js";

/** `before` and `after` name runs. Without `after`, that side is the live positions. */
export function differenceColumns(before, after) {
  const side = (key, label, run) =>
    amountColumn(
      key,
      label,
      (row) => ({ amount: row[key], status: row[`status_${key}`] }),
      (row) => ({ ...keyOf(row), run }),
    );
  const change = (row) => ({ amount: row.change, status: weakest([row.status_before, row.status_after]) });
  return [
    ...LINE_COLUMNS,
    side("before", "Before", before),
    side("after", "After", after),
    amountColumn("change", "Change", change, null, { style: "strong" }),
    {
      key: "causes",
      label: "Causes",
      style: "prose",
      sort: false,
      value: (row) => row.causes.map(inWords).join("; "),
      cell: (row) =>
        html`<${Causes}
            causes=${row.causes}
          />${row.notices_after.map((text) => html`<div class="note">${text}</div>`)}`,
    },
  ];
}

const values = (cause) => (cause.old || cause.new) && `${cause.old} → ${cause.new}`;

const inWords = (cause) =>
  [cause.type, cause.subject, cause.span, values(cause), cause.link !== "direct" && `(${cause.link})`]
    .filter(Boolean)
    .join(" ");

function Causes({ causes: [first, ...more] }) {
  const item = (cause) =>
    html`<li>
      <code>${cause.type}</code> ${cause.subject} <b>${values(cause)}</b>
      ${cause.link !== "direct" && html`<span class="tag">${cause.link}</span>`}
      <div class="note">
        ${[cause.span, cause.revision && `revision ${cause.revision}`, cause.source].filter(Boolean).join(" · ")}
      </div>
    </li>`;
  return html`${
    first &&
    html`<ul class="causes">
      ${item(first)}
    </ul>`
  }
  ${
    more.length > 0 &&
    html`<details>
      <summary class="note">${more.length} more</summary>
      <ul class="causes">
        ${more.map(item)}
      </ul>
    </details>`
  }`;
}
