// The panel that opens on any amount: a total's lines, or one line's working down to its events.

import {
  Amount, Dialog, ListCallout, Pending, Table, amountColumn, count, dollars, fullLineName, get, go, here, html,
  isZero, keyOf, periodName, stamp, sum, total, useLayoutEffect, useReading, useRef, words,
} from "../kit.js";
import { Sources } from "./explanation/sources.js";
import { Step } from "./explanation/steps.js";

const STATUSES = {
  final: "Final",
  provisional: "Provisional: it rests on telemetry, preliminary prices or a period still open",
  incomplete: "Incomplete: this is what the known inputs give",
};

/** `asked` is a query of the statement's filters. What is being read does not change; the reader is offered the news. */
export function Explanation({ asked }) {
  const selection = selectionOf(asked);
  const follow = selection.run || selection.as_of ? "never" : "hold";
  const reading = useReading((signal) => read(selection, signal), asked, { follow, periods: [selection.period ?? ""] });
  const found = reading.busy ? undefined : reading.data;
  const closer = useRef(null);
  useLayoutEffect(() => {
    if (document.activeElement === document.body) closer.current.focus();
  });
  const close = () => go(here());
  const outside = (event) => event.target === event.currentTarget && close();
  return html`<${Dialog} title="Explanation" class="drawer" onClose=${close} onClick=${outside}>
    <div class="panel">
      <header>
        <div class="titled">
          ${found ? html`<${Heading} ...${found.selection} of=${found.line} />` : html`<h2>Explanation</h2>`}
        </div>
        ${reading.outdated && html`<button onClick=${reading.update}>Figures changed: update</button>`}
        <button autofocus ref=${closer} onClick=${close}>Close</button>
      </header>
      <div class="stack">
        ${found ? html`<${found.line ? Line : Lines} ...${found} />` : html`<${Pending} of=${reading}>Working it out…<//>`}
      </div>
    </div>
  <//>`;
}

/** A filter that is given more than once is a list. */
function selectionOf(asked) {
  const given = new URLSearchParams(asked);
  const value = (name) =>
    ["line", "resource"].includes(name) && given.getAll(name).length > 1 ? given.getAll(name) : given.get(name);
  return Object.fromEntries([...given.keys()].map((name) => [name, value(name)]));
}

async function read(selection, signal) {
  async function explained(key) {
    const [line] = (await get("explain", { ...key, worksheet: true }, signal)).explanations;
    return { selection: { ...key, ...keyOf(line) }, line };
  }
  if (selection.run || selection.as_of || selection.figure) return explained(selection);
  const { rows } = await get("statement", { ...selection, limit: 0 }, signal);
  if (rows.length === 1) return explained(keyOf(rows[0]));
  if (!rows.length && selection.resource && selection.line?.includes(".")) return explained(selection);
  return { selection, rows };
}

function Heading({ line, resource, participant, subaccount, period, run, as_of: asOf, figure, of }) {
  const when = [period && periodName(period), run && `run ${run}`, asOf && `as of ${stamp(asOf)}`];
  const lines = line ? [line].flat().map(fullLineName).join(", ") : "All lines";
  return html`<h2>${figure ? of.worksheet.label : lines}</h2>
    <span class="note">${[resource, participant, subaccount, ...when].filter(Boolean).join(" · ")}</span>`;
}

function Verdict({ of, children }) {
  return html`<div>
    <div class="verdict"><${Amount} of=${of} sign="$" /><span class="note">${STATUSES[of.status]}</span></div>
    <p class="why">${children}</p>
  </div>`;
}

function Lines({ selection, rows }) {
  const sorted = rows.toSorted((one, other) => Math.abs(other.amount) - Math.abs(one.amount));
  const apart = ["resource", "participant", "subaccount", "period"];
  const varying = apart.filter((key) => rows.some((row) => row[key] !== rows[0][key]));
  const whose = (row) => varying.map((key) => row[key]).filter(Boolean);
  const named = (row) =>
    html`${fullLineName(row.line)}
      <div class="note">${whose(row).join(" · ")}</div>`;
  const columns = [
    { key: "line", label: "Line", style: "prose", cell: named },
    ...apart.map((key) => ({ key, label: words(key), hidden: true })),
    amountColumn("amount", "Amount", (row) => row, keyOf),
  ];
  return html`
    <${Verdict} of=${total(rows) ?? { amount: "0.00", status: "empty" }}>${whyTotal(sorted, whose)}<//>
    ${
      rows.length > 0 &&
      html`<${Table}
        title="Lines in this total"
        level="h3"
        columns=${columns}
        totals
        rows=${sorted}
        file=${`lines-${selection.period}`}
      />`
    }
  `;
}

function whyTotal(rows, whose) {
  if (!rows.length) return "No line is listed, so the total is zero.";
  const side = (charged) => sum(rows.map((row) => row.amount).filter((text) => text.startsWith("-") === charged));
  const [paid, charged] = [side(false), side(true).replace("-", "")];
  const both = isZero(paid) || isZero(charged) ? "" : `: ${dollars(paid)} paid, less ${dollars(charged)} charged`;
  const largest = [fullLineName(rows[0].line), ...whose(rows[0])].join(", ");
  return `It is the sum of ${count(rows.length, "line")}${both}. The largest is ${dollars(rows[0].amount)} (${largest}).`;
}

function Line({ selection, line }) {
  const file = `${line.line}-${line.period}`;
  return html`
    <${Verdict} of=${line}>${line.why}<//>
    <${ListCallout} kind="warning" title="Missing" items=${line.missing} />
    <${ListCallout} title="Notices" items=${line.notices} />
    <section class="card working" aria-label="Working"><${Step} ...${line.worksheet} file=${file} opened /></section>
    <${Sources} ...${line} selection=${selection} file=${file} />
  `;
}
