// The columns of tables.
//
// A column has `key` and `label`, and may have:
//   value(row)   its exact text, which is sorted and exported; by default `row[key]`
//   cell(row)    what is shown; by default the value
//   numeric      it is aligned right, and sorted and exported as a number
//   status(row)  exported beside the value
//   total(rows)  its {amount, status} in a row of totals, which `explainsTotal` may select
//   sort         false, or the server's name for it; `order(row)` sorts by something other than the value
//   group        a heading above it; `hint` is shown on pointing at its own
//   style        classes: "pinned" stays in view, "prose" wraps, "wide-only" is left out on a phone, "strong"
//   hidden       it is only exported; with `exported: false` it is only shown

import { there } from "../core/address.js";
import { decimals, figure, total } from "../core/format.js";
import { html } from "../core/html.js";
import { fullLineName } from "../core/lines.js";
import { clock, hourEnding } from "../core/time.js";
import { Amount } from "./amount.js";
import { onPhone } from "./measure.js";

export const valueOf = (column, row) => (column.value ? column.value(row) : row[column.key]) ?? null;

/** A column of amounts. `of(row)` gives the amount with its status, and `explains(row)` the filters that select it. */
export const amountColumn = (key, label, of, explains, more) => ({
  key,
  label,
  numeric: true,
  amounts: true,
  value: (row) => of(row)?.amount,
  status: (row) => of(row)?.status,
  total: (rows) => total(rows.map(of)),
  cell: (row) => html`<${Amount} of=${of(row)} explains=${explains?.(row)} />`,
  ...more,
});

/** A column of quantities. `digits` is a number of decimals, or the least and the most. */
export const figureColumn = (key, label, digits, more) => ({
  key,
  label,
  numeric: true,
  cell: (row) => figure(row[key], ...[digits].flat()),
  ...more,
});

/** The MW from which a score follows, to as many decimals as its dollars need. Transfers show only if there are any. */
export function scoreColumns(rows, more) {
  const keys = { provided_mw: "Provided MW", transferred_mw: "Transferred MW", owed_mw: "Owed MW" };
  const unused = (key) => key === "transferred_mw" && rows.every((row) => !Number(row[key]));
  const column = ([key, label]) =>
    figureColumn(key, label, decimals(rows.map((row) => row[key])), { ...more, hidden: more?.hidden || unused(key) });
  return Object.entries(keys).map(column);
}

/** For rows that have a `start`. */
export const INTERVAL_COLUMNS = [
  { key: "start", label: "Start", cell: (row) => clock(row.start), order: (row) => Date.parse(row.start) },
  { key: "hour_ending", label: "HE", value: (row) => hourEnding(row.start), style: "muted" },
];

const bare = (text) => text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");

/** A row's resource as a link to its view, with its name if that says more than its id. */
export function ResourceName({ resource, name, participant, holder }) {
  if (!resource) return html`<span class="named"><b>${participant}</b> <span>own account</span></span>`;
  return html`<a class="named" href=${there("resource", { id: resource, holder })}>
    <b>${resource}</b>${name && bare(name) !== bare(resource) && html`${" "}<span>${name}</span>`}
  </a>`;
}

export const holderName = ({ participant, subaccount }) =>
  html`${participant}${subaccount && html`<span class="muted"> / ${subaccount}</span>`}`;

/** Whose row it is. A phone has no room for the participant's column, so there it goes under the resource. */
export const holderColumns = (more, holder = holderName) => [
  {
    key: "resource",
    label: "Resource",
    style: "pinned",
    cell: (row) =>
      html`<${ResourceName} ...${row} /> ${onPhone() && row.resource && html`<div class="note">${holder(row)}</div>`}`,
    ...more,
  },
  { key: "participant", label: "Participant", style: "wraps wide-only", cell: holder, ...more },
  { key: "subaccount", label: "Subaccount", hidden: true },
];

const [RESOURCE_COLUMN, ...ACCOUNT_COLUMNS] = holderColumns();

/** The key of a statement's line. On a phone all of it is in one column, so that the amounts stay in view. */
export const LINE_COLUMNS = [
  {
    ...RESOURCE_COLUMN,
    cell: (row) =>
      html`${RESOURCE_COLUMN.cell(row)}${onPhone() && html`<div class="note">${fullLineName(row.line)} · ${row.period}</div>`}`,
  },
  ...ACCOUNT_COLUMNS,
  { key: "line", label: "Line", style: "wraps wide-only", cell: (row) => fullLineName(row.line) },
  { key: "period", label: "Period", style: "wide-only" },
];
