// The panel that opens on any amount: a total's lines, or one line's working down to its events.

import { go, here } from "../address.js";
import { get, request } from "../api.js";
import { action, h, patch } from "../dom.js";
import {
  amount,
  clock,
  count,
  figure,
  fullLineName,
  hourEnding,
  isDecimal,
  isTime,
  money,
  periodName,
  stamp,
  words,
} from "../format.js";
import { listCallout } from "../parts.js";
import { Table, amountColumn } from "../table.js";

const MOST_LINES = 5000;
const KEY = ["participant", "resource", "line", "period", "subaccount"];

export const keyOf = (line) => Object.fromEntries(KEY.map((name) => [name, line[name]]));

export class Explanation {
  #asked;
  #reading = 0;

  constructor() {
    this.title = h("div.titled");
    this.again = h("button", { hidden: true, onclick: () => this.#read() }, "Figures changed: update");
    this.body = h("div.stack");
    const close = h("button", { autofocus: true, onclick: () => this.element.close() }, "Close");
    const panel = h("div.panel", null, h("header", null, this.title, this.again, close), this.body);
    const onclose = () => this.#asked && !this.element.open && go(here());
    const onclick = (event) => event.target === this.element && this.element.close();
    this.element = h("dialog.drawer", { "aria-label": "Explanation", onclose, onclick }, panel);
  }

  /** `asked` is a query of the statement's filters, or undefined to close. */
  follow(asked) {
    if (asked === this.#asked) return;
    this.#asked = asked;
    if (!asked) return this.element.close();
    if (!this.element.open) this.element.showModal();
    patch(this.title, h("h2", null, "Explanation"));
    this.body.replaceChildren(h("p.empty", null, "Working it out…"));
    this.#read();
  }

  /** What someone is reading does not change under them. They are told, and may ask for it again. */
  changed(periods) {
    const { period, run, as_of: asOf } = Object.fromEntries(new URLSearchParams(this.#asked));
    if (!run && !asOf && periods.some((one) => one.startsWith(period))) this.again.hidden = false;
  }

  async #read() {
    const mine = (this.#reading += 1);
    if (document.activeElement === this.again) this.again.nextSibling.focus();
    this.again.hidden = true;
    const asked = new URLSearchParams(this.#asked);
    const given = (name) =>
      ["line", "resource"].includes(name) && asked.getAll(name).length > 1 ? asked.getAll(name) : asked.get(name);
    const selection = Object.fromEntries([...asked.keys()].map((name) => [name, given(name)]));
    const failed = (error) => [[h("h2", null, "Explanation")], [h("p.callout", { role: "alert" }, error.message)]];
    const [title, body] = await contents(selection).catch(failed);
    if (mine !== this.#reading) return;
    patch(this.title, title);
    this.body.replaceChildren(...body.filter(Boolean));
    if (!this.element.contains(document.activeElement)) this.again.nextSibling.focus();
  }
}

async function contents(selection) {
  if (selection.run || selection.as_of) return explained(selection);
  const { rows, total } = await get("statement", { ...selection, limit: MOST_LINES });
  if (total === 1) return explained(keyOf(rows[0]));
  if (!total && selection.resource && selection.line?.includes(".")) return explained(selection);
  return listed(selection, rows, total);
}

function heading({ line, resource, participant, subaccount, period, run, as_of: asOf }) {
  const facts = [
    resource,
    participant,
    subaccount,
    period && periodName(period),
    run && `run ${run}`,
    asOf && `as of ${stamp(asOf)}`,
  ];
  return [
    h("h2", null, line ? [line].flat().map(fullLineName).join(", ") : "All lines"),
    h("span.note", null, facts.filter(Boolean).join(" · ")),
  ];
}

function listed(selection, rows, total) {
  const varies = (key) => rows.some((row) => row[key] !== rows[0][key]);
  const table = new Table("Lines in this total", { level: "h3" }).show({
    columns: [
      { key: "resource", label: "Resource", hidden: !varies("resource") },
      { key: "participant", label: "Participant", hidden: !varies("participant") },
      { key: "subaccount", label: "Subaccount", hidden: !varies("subaccount") },
      { key: "line", label: "Line", cell: (row) => fullLineName(row.line) },
      { key: "period", label: "Period" },
      amountColumn("amount", "Amount", (row) => row, keyOf),
    ],
    rows: rows.sort((one, other) => Math.abs(other.amount) - Math.abs(one.amount)),
    note:
      total > rows.length
        ? `only the first ${figure(rows.length)} of ${figure(total)}; pick a participant or a line`
        : count(total, "line"),
    empty: "No line is listed, so the total is zero.",
    file: `lines-${selection.period}`,
  });
  return [heading(selection), [table.element]];
}

async function explained(selection) {
  const [found] = (await get("explain", selection)).explanations;
  const status = {
    final: "Final",
    provisional: "Provisional: it rests on telemetry, preliminary prices or a period still open",
    incomplete: "Incomplete: this is what the known inputs give",
  };
  const file = `${found.line}-${found.period}`;
  return [
    heading({ ...selection, ...keyOf(found) }),
    [
      h("div.verdict", null, amount(found, null, "$"), h("span.note", null, status[found.status])),
      listCallout("warning", "Missing", found.missing),
      listCallout("", "Notices", found.notices),
      h("section.card.working", { "aria-label": "Working" }, step(found.working, file, 0)),
      sources(found, { ...selection, ...keyOf(found) }, file),
    ],
  ];
}

/** One step of the working. Its contents are built when it is opened, since a day has thousands of cells. */
function step({ label, value, section, formula, parts = [], inputs = [], rows = [] }, file, depth) {
  const exact = value !== undefined && (/\.\d\d$/.test(value) ? money(value) : figure(value, 0, 6));
  const line = [
    h("span.label", null, label, section && h("span.section", null, section)),
    h("b", { title: value }, exact),
  ];
  const said = formula && h("p.formula", null, formula);
  if (!parts.length && !inputs.length && !rows.length) return h("div.step", null, h("div.line", null, line), said);
  const group = (title, steps) =>
    steps.length > 0 && [h("p.among", null, title), steps.map((one) => step(one, file, depth + 1))];
  const inner = h("div.inner");
  const fill = () =>
    inner.hasChildNodes() ||
    inner.append(
      h(
        "div",
        null,
        said,
        group("Adds up from", parts),
        group("Uses", inputs),
        rows.length > 0 && determinants(rows, file),
      ),
    );
  if (!depth) fill();
  return h("details.step", { open: !depth, ontoggle: fill }, h("summary.line", null, line), inner);
}

function determinants(rows, file) {
  const column = (key) => {
    const values = rows.map((row) => row[key] ?? null).filter((value) => value !== null);
    const numeric = values.every((value) => isDecimal(value) || typeof value === "number");
    const places = Math.max(
      0,
      ...values.map(
        (value) =>
          (numeric
            ? String(value)
                .split(".")[1]
                ?.replace(/(?<=\d\d)0+$/, "").length
            : 0) ?? 0,
      ),
    );
    const cell = ({ [key]: value = null }) => {
      if (value === null || numeric) return figure(value, Math.min(places, 4));
      if (isTime(value))
        return h("span", { title: stamp(value) }, clock(value), h("span.muted", null, ` HE ${hourEnding(value)}`));
      return typeof value === "boolean" ? (value ? "yes" : "no") : value;
    };
    return {
      key: key.replace(/[^\w. ]/g, "_"),
      label: words(key),
      numeric,
      cell,
      value: (row) => row[key],
      hidden: !values.length,
    };
  };
  const columns = [...new Set(rows.flatMap(Object.keys))].map(column);
  return new Table("Determinants", { level: "h3", pageRows: 24 }).show({ columns, rows, file }).element;
}

function sources({ sources: rows, withheld }, selection, file) {
  const shown = h("div");

  const open = (group) =>
    action(async () => {
      const text = await (await request("explain", { ...selection, events: true })).text();
      const [again] = JSON.parse(text, keepingDigits).explanations;
      const events =
        again.sources.find((one) => one.type === group.type && one.subject === group.subject)?.events ?? [];
      const listing = h("pre.events", { tabindex: 0 }, events.map((event) => JSON.stringify(event)).join("\n"));
      shown.replaceChildren(
        h("section.card.listing", { "aria-label": "Events" }, h("h3", null, `${group.type} ${group.subject}`), listing),
      );
      listing.focus();
    });

  const table = new Table("Source events", { level: "h3", pageRows: 20 }).show({
    columns: [
      {
        key: "type",
        label: "Event",
        cell: (row) => [
          h("code", null, row.type),
          row.conflict && h("span.tag.bad", null, "conflict"),
          !row.direct && h("span.tag", null, "indirect"),
          h("div.note", null, row.subject),
        ],
      },
      { key: "subject", hidden: true },
      {
        key: "says",
        label: "Says",
        style: "prose",
        cell: (row) => [row.says, h("div.note", null, row.spans.join("; "))],
      },
      { key: "spans", hidden: true, value: (row) => row.spans.join("; ") },
      { key: "revisions", label: "Revision", style: "wide-only", value: (row) => row.revisions.join(", ") },
      {
        key: "count",
        label: "Events",
        numeric: true,
        cell: (row) => h("button.link", { onclick: open(row) }, `Show ${figure(row.count)}`),
      },
    ],
    rows,
    note: withheld && "Other participants' events are left out.",
    empty: "No event of yours bears on this line.",
    file: `${file}-sources`,
  });
  return h("div.stack", null, table.element, shown);
}

/** An event's numbers are JSON numbers. Where the browser can, they keep the digits that were sent. */
const keepingDigits = (_, value, context) =>
  typeof value === "number" && context?.source ? JSON.rawJSON(context.source) : value;
