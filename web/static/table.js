// A table that sorts, pages and exports.
//
// A column has `key` and `label`, and may have: `value(row)`, its exact text; `cell(row)`, what is shown; `numeric`;
// `status(row)`, exported beside the value; `group`, a heading above; `sort`, false or the server's name for it;
// `style`, a class; `hidden`, to be exported only.

import { go, here, params } from "./address.js";
import { request, save } from "./api.js";
import { action, h, patch } from "./dom.js";
import { amount, clock, figure, hourEnding } from "./format.js";

export const PAGE_ROWS = 50;

const valueOf = (column, row) => (column.value ? column.value(row) : row[column.key]) ?? null;

/** A column of amounts. `of(row)` gives the amount with its status, and `selection(row)` what explains it. */
export function amountColumn(key, label, of, selection, more) {
  const cell = (row) => amount(of(row), selection?.(row));
  return {
    key,
    label,
    numeric: true,
    style: "amounts",
    value: (row) => of(row)?.amount,
    status: (row) => of(row)?.status,
    cell,
    ...more,
  };
}

export const figureColumn = (key, label, digits, more) => ({
  key,
  label,
  numeric: true,
  cell: (row) => figure(row[key], digits),
  ...more,
});

export const INTERVAL_COLUMNS = [
  { key: "start", label: "Start", cell: (row) => clock(row.start), order: (row) => Date.parse(row.start) },
  { key: "hour_ending", label: "HE", value: (row) => hourEnding(row.start), style: "muted" },
];

/** The page and order that the address asks of a table that the server pages. */
export function paging(sort, order = "size") {
  const given = params();
  const offset = Math.max(parseInt(given.offset, 10) || 0, 0);
  return { sort: given.sort ?? sort, order: given.order ?? order, offset, limit: PAGE_ROWS };
}

export class Table {
  #state = { sort: null, order: "asc", offset: 0 };
  #shown;

  /** `tools` are controls for the table's heading. */
  constructor(title, { tools = [], pageRows = PAGE_ROWS, level = "h2" } = {}) {
    this.pageRows = pageRows;
    this.title = h(level, null, title);
    this.note = h("span.note");
    this.body = h("div.scroll", { tabindex: 0, role: "group", "aria-label": title });
    this.body.onscroll = () => this.#hintAtMore();
    new ResizeObserver(this.body.onscroll).observe(this.body);
    this.pager = h("div.pager");
    const exporter = (format, label) =>
      h(
        "button.quiet",
        { "aria-label": `${label}: export ${title}`, onclick: action(() => this.#export(format)) },
        label,
      );
    this.exports = h("span.exports", { hidden: true }, exporter("csv", "CSV"), exporter("xlsx", "Excel"));
    const head = h(
      "header",
      null,
      h("div.titled", null, this.title, this.note),
      h("div.tools", null, tools),
      this.exports,
    );
    this.element = h("section.card.table", { "aria-label": title }, head, this.body, this.pager);
  }

  /** With `remote` ({sort, order, offset, total, all}), `rows` are one page and the address holds the order. */
  show(shown) {
    const { columns, rows, remote, totals, note, empty = "Nothing to show." } = (this.#shown = shown);
    const total = remote?.total ?? rows.length;
    if (this.#state.offset >= total) this.#state.offset = 0;
    const state = remote ?? this.#state;
    const page = remote ? rows : this.#sorted().slice(state.offset, state.offset + this.pageRows);
    const visible = columns.filter((column) => !column.hidden);
    const line = (row) =>
      h(
        "tr",
        null,
        visible.map((column) => cell(column, row)),
      );
    const head = h(
      "thead",
      null,
      groups(visible),
      h(
        "tr",
        null,
        visible.map((column) => this.#heading(column, state)),
      ),
    );
    const body = [totals && h("tbody.totals", null, line(totals)), h("tbody", null, page.map(line))];
    patch(this.body, total ? h("table", null, head, body) : h("p.empty", null, empty));
    patch(this.note, note);
    patch(this.pager, (total > this.pageRows || state.offset > 0) && this.#pages(state.offset, total));
    this.exports.hidden = !total;
    this.#hintAtMore();
    return this;
  }

  /** The edge fades while there are more columns to scroll to. */
  #hintAtMore() {
    const { scrollWidth, scrollLeft, clientWidth } = this.body;
    this.body.classList.toggle("continues", scrollWidth - scrollLeft - clientWidth > 8);
  }

  #change(changes) {
    if (this.#shown.remote) return go(here(changes), { replace: true });
    Object.assign(this.#state, changes);
    this.show(this.#shown);
  }

  #heading(column, state) {
    const name = column.sort ?? column.key;
    const active = state.sort === name;
    const cycle = column.numeric ? ["desc", "asc"] : ["asc", "desc"];
    const order = active && state.order === cycle[0] ? cycle[1] : cycle[0];
    const sorted = active ? ({ asc: "ascending", desc: "descending" }[state.order] ?? "other") : null;
    const onclick = () => this.#change({ sort: name, order, offset: 0 });
    const label = name === false ? column.label : h("button", { onclick }, column.label);
    return h(`th.${classes(column)}`, { scope: "col", "aria-sort": sorted, title: column.hint }, label);
  }

  #pages(offset, total) {
    const step = (label, to, off) =>
      h("button.quiet", { disabled: off, onclick: () => this.#change({ offset: to }) }, label);
    const end = Math.min(offset + this.pageRows, total);
    return [
      h("span.note", null, `${figure(Math.min(offset + 1, total))}–${figure(end)} of ${figure(total)}`),
      step("Previous", Math.max(Math.min(offset, total) - this.pageRows, 0), !offset),
      step("Next", end, end >= total),
    ];
  }

  #sorted() {
    const { columns, rows } = this.#shown;
    const column = columns.find((one) => one.key === this.#state.sort);
    if (!column) return rows;
    const key =
      column.order ?? ((row) => (column.numeric ? Number(valueOf(column, row)) : String(valueOf(column, row) ?? "")));
    const sign = this.#state.order === "asc" ? 1 : -1;
    const compare = (one, other) => (typeof one === "string" ? one.localeCompare(other) : one - other);
    return [...rows].sort((one, other) => sign * compare(key(one), key(other)));
  }

  async #export(format) {
    const { remote, file } = this.#shown;
    const { columns, rows } = remote ? await remote.all() : { columns: this.#shown.columns, rows: this.#sorted() };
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
}

const classes = (column) => `${column.numeric ? "number" : ""}.${column.style ?? ""}${column.first ? ".first" : ""}`;

function cell(column, row) {
  const content = column.cell ? column.cell(row) : valueOf(column, row)?.toString();
  // A phone has no room for the participant's column, and joint owners' rows would look alike without it.
  const owner = column.style === "pinned" && row.resource ? row.participant : null;
  return h(`td.${classes(column)}`, { "data-participant": owner }, content);
}

function groups(columns) {
  if (!columns.some((column) => column.group)) return null;
  const spans = [];
  for (const column of columns) {
    column.first = spans.length > 0 && spans.at(-1).group !== column.group;
    if (column.first || !spans.length) spans.push({ group: column.group, columns: 0 });
    spans.at(-1).columns += 1;
  }
  const heading = ({ group, columns }, index) =>
    h(index ? "th.first" : "th", { colspan: columns, scope: "colgroup" }, group);
  return h("tr.groups", null, spans.map(heading));
}
