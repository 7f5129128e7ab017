// What a resource is, and its lines.

import {
  Amount, Table, amountColumn, familyName, familyOf, here, html, inLineOrder, keyOf, lineName, words,
} from "../../kit.js";

const FACTS = ["participant", "subaccount", "kind", "location", "capacity_zone", "iso_asset_id"];

export function Identity({ resource, found, daily, selection }) {
  const registered =
    found?.registration ??
    (found?.transaction_of.length ? { participant: found.transaction_of[0], kind: "transaction" } : {});
  const fact = (key) =>
    html`<div>
      <dt>${words(key)}</dt>
      <dd>${key === "kind" ? words(registered.kind) : registered[key]}</dd>
    </div>`;
  return html`<section class="card identity" aria-label="Resource">
    <a class="note" href=${here({ id: null, holder: null, from: null, to: null })}>‹ All resources</a>
    <h2>${registered.name || resource}</h2>
    ${registered.name && html`<p class="note">${resource}</p>`}
    ${
      found &&
      html`<p class="verdict">
        <${Amount} of=${daily.length ? found.day : null} sign="$" explains=${selection} /><span class="note"
          >for the day</span
        >
      </p>`
    }
    <dl class="facts">${FACTS.filter((key) => registered[key]).map(fact)}</dl>
  </section>`;
}

export function Lines({ lines, registration, transaction_of: holders, resource, day }) {
  const order = inLineOrder(lines.map((line) => line.line));
  const monthly = (row) => row.period !== day;
  const holder = registration?.participant ?? holders[0];
  const facts = (row) => [
    familyName(familyOf(row.line)),
    monthly(row) && "the month",
    row.participant !== holder && row.participant,
  ];
  const named = (row) =>
    html`${lineName(row.line)}
      <div class="note">${facts(row).filter(Boolean).join(" · ")}</div>`;
  const columns = [
    { key: "line", label: "Line", style: "wraps", cell: named },
    ...["participant", "subaccount", "period"].map((key) => ({ key, label: words(key), hidden: true })),
    amountColumn(
      "amount",
      "Amount",
      (row) => row,
      (row) => keyOf({ ...row, resource }),
    ),
  ];
  const rows = lines.toSorted(
    (one, other) => monthly(one) - monthly(other) || order.indexOf(one.line) - order.indexOf(other.line),
  );
  return html`<${Table}
    title="Lines"
    columns=${columns}
    rows=${rows}
    empty="No line is listed."
    file=${`lines-${resource}-${day}`}
  />`;
}
