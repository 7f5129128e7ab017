// A table that sorts, pages, adds up and exports. columns.js says what a column is.

import { go, here, params } from "../core/address.js";
import { figure } from "../core/format.js";
import { classes, html, useLayoutEffect, useRef, useState } from "../core/html.js";
import { Amount } from "./amount.js";
import { Card } from "./cards.js";
import { valueOf } from "./columns.js";
import { exportTable } from "./export.js";
import { Button } from "./forms.js";
import { onPhone, useWidth } from "./measure.js";

const PAGE_ROWS = 50;
const IDENTITY = ["id", "participant", "resource", "subaccount", "line", "period", "start", "type", "name", "input"];
const ARIA_SORT = { asc: "ascending", desc: "descending", size: "other" };

/** The page and order that the address asks of a table that the server pages. */
export function paging(sort, order = "size") {
  const given = params();
  const offset = Math.max(parseInt(given.offset, 10) || 0, 0);
  return { sort: given.sort ?? sort, order: given.order ?? order, offset, limit: PAGE_ROWS };
}

/**
 * Besides `title`, `columns` and `rows`, it takes a card's `note`, `tools` and `level`, and:
 *   totals   true, to add up the amounts of all pages; or a row of totals that the server gave
 *   file     the name of its exports
 *   empty    what to say if there are no rows
 *   remote   {sort, order, offset, total, all}, if `rows` are one page and the address holds the order;
 *            `all()` then gives the {columns, rows} to export
 *   rowKey   what tells a row from the others as data arrives; by default its ids, line, period and start
 */
export function Table({ title, note, tools, level, children, ...table }) {
  const { columns, rows, remote, totals, file = "table", pageRows = PAGE_ROWS, empty = "Nothing to show." } = table;
  const [local, setLocal] = useState({ sort: null, order: "asc", offset: 0 });
  const count = remote?.total ?? rows.length;
  const state = remote ?? { ...local, offset: local.offset < count ? local.offset : 0 };
  const change = (changes) => (remote ? go(here(changes), { replace: true }) : setLocal({ ...state, ...changes }));
  const ordered = remote ? rows : sorted(columns, rows, state);
  const page = remote ? rows : ordered.slice(state.offset, state.offset + pageRows);

  const saver = (format, label) => {
    const run = async () => exportTable(format, { columns, rows: ordered, totals, file, ...(await remote?.all()) });
    return html`<${Button} class="quiet" aria-label=${`${label}: export ${title}`} onClick=${run}>${label}<//>`;
  };
  const exports = count > 0 && html`<span class="exports">${saver("csv", "CSV")}${saver("xlsx", "Excel")}</span>`;
  return html`<${Card} class="table" title=${title} note=${note} tools=${tools} level=${level} end=${exports}>
    ${children}
    <${Scroller} label=${title}>
      ${count ? html`<${Grid} ...${table} page=${page} state=${state} change=${change} />` : html`<p class="empty">${empty}</p>`}
    <//>
    <${Pager} offset=${state.offset} count=${count} pageRows=${pageRows} change=${change} />
  <//>`;
}

function sorted(columns, rows, { sort, order }) {
  const column = columns.find((one) => one.key === sort);
  if (!column) return rows;
  const key = column.order ?? ((row) => (column.numeric ? Number : String)(valueOf(column, row) ?? ""));
  const compare = (one, other) => (typeof one === "string" ? one.localeCompare(other) : one - other);
  return rows.toSorted((one, other) => (order === "asc" ? 1 : -1) * compare(key(one), key(other)));
}

/** Scrolls sideways if it must, with a fading edge while there is more. The focus stays with its row. */
function Scroller({ label, children }) {
  const element = useRef(null);
  useWidth(element);
  const focused = element.current?.contains(document.activeElement) ? document.activeElement : null;
  function hintAtMore() {
    const { scrollWidth, scrollLeft, clientWidth, dataset } = element.current;
    dataset.continues = scrollWidth - scrollLeft - clientWidth > 8;
  }
  useLayoutEffect(() => {
    hintAtMore();
    // A row that is moved loses the focus.
    if (focused && document.activeElement === document.body)
      (focused.isConnected ? focused : element.current).focus({ preventScroll: true });
  });
  return html`<div
    class="scroll"
    ref=${element}
    tabindex="0"
    role="group"
    aria-label=${label}
    onScroll=${hintAtMore}
    onFocusIn=${clearOfPinned}
  >
    ${children}
  </div>`;
}

/** A browser takes what is under the pinned column to be in view. */
function clearOfPinned({ target, currentTarget: scroller }) {
  const pinned = target.closest("tr")?.querySelector(".pinned");
  if (!pinned || pinned.contains(target) || !target.matches(":focus-visible")) return;
  const hidden = pinned.getBoundingClientRect().right - target.getBoundingClientRect().left;
  if (hidden > 0) scroller.scrollLeft -= hidden + 8;
}

function Grid({ columns, rows, page, totals, rowKey, state, change }) {
  const shown = columns.filter((column) => !column.hidden && !(onPhone() && column.style?.includes("wide-only")));
  const styles = shown.map((column, index) => {
    const opensGroup = index > 0 && column.group !== shown[index - 1].group;
    return classes(column.numeric && "number", column.amounts && "amounts", column.style, opensGroup && "first");
  });
  const cells = (content) =>
    shown.map((column, index) => html`<td key=${column.key} class=${styles[index]}>${content(column, index)}</td>`);
  const content = (column, row) => (column.cell ? column.cell(row) : valueOf(column, row)?.toString());
  function totalCell(column, index) {
    if (!index) return "Total";
    if (!column.total) return null;
    if (totals !== true) return content(column, totals);
    return html`<${Amount} of=${column.total(rows)} explains=${column.explainsTotal} />`;
  }
  const keys = distinct(page.map(rowKey ?? ((row) => JSON.stringify(IDENTITY.map((name) => row[name])))));
  const heading = (column, index) =>
    html`<${Heading} key=${column.key} column=${column} style=${styles[index]} state=${state} change=${change} />`;
  return html`<table>
    <thead>
      <${Groups} columns=${shown} />
      <tr>
        ${shown.map(heading)}
      </tr>
    </thead>
    ${
      totals &&
      html`<tbody class="totals">
        <tr>
          ${cells(totalCell)}
        </tr>
      </tbody>`
    }
    <tbody>
      ${page.map(
        (row, index) =>
          html`<tr key=${keys[index]}>
            ${cells((column) => content(column, row))}
          </tr>`,
      )}
    </tbody>
  </table>`;
}

/** Keys that repeat are numbered. */
function distinct(keys) {
  const seen = new Map();
  return keys.map((key) => `${key} ${seen.set(key, (seen.get(key) ?? 0) + 1).get(key)}`);
}

function Groups({ columns }) {
  if (!columns.some((column) => column.group)) return null;
  const spans = [];
  for (const { group } of columns) {
    if (!spans.length || spans.at(-1).group !== group) spans.push({ group, width: 0 });
    spans.at(-1).width += 1;
  }
  const heading = ({ group, width }, index) =>
    html`<${group ? "th" : "td"} class=${index ? "first" : null} colspan=${width} scope=${group && "colgroup"}
      >${group}<//
    >`;
  return html`<tr class="groups">
    ${spans.map(heading)}
  </tr>`;
}

/** An arrow means that the sign counts. The order by size, whatever the sign, has a word of its own. */
function Heading({ column, style, state, change }) {
  if (!column.label) return html`<td class=${style} />`;
  const name = column.sort ?? column.key;
  const active = state.sort === name;
  const cycle = column.numeric ? ["desc", "asc"] : ["asc", "desc"];
  const order = active && state.order === cycle[0] ? cycle[1] : cycle[0];
  const button = html`<button onClick=${() => change({ sort: name, order, offset: 0 })}>
    ${column.label}${active && state.order === "size" && html`<span class="muted">, by size</span>`}
  </button>`;
  return html`<th class=${style} scope="col" aria-sort=${active ? ARIA_SORT[state.order] : null} title=${column.hint}>
    ${name === false ? column.label : button}
  </th>`;
}

function Pager({ offset, count, pageRows, change }) {
  if (count <= pageRows && !offset) return null;
  const end = Math.min(offset + pageRows, count);
  const step = (label, to, off) =>
    html`<button class="quiet" disabled=${off} onClick=${() => change({ offset: to })}>${label}</button>`;
  return html`<div class="pager">
    <span class="note">${figure(Math.min(offset + 1, count))}–${figure(end)} of ${figure(count)}</span>
    ${step("Previous", Math.max(Math.min(offset, count) - pageRows, 0), !offset)}${step("Next", end, end >= count)}
  </div>`;
}
