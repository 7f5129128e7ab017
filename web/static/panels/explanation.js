// The panel that opens on any amount: a total's lines, or one line's working down to its events.

import {
  Amount, Button, Dialog, ListCallout, Pending, Table, amountColumn, clock, count, figure, fullLineName, get, go,
  here, hourName, html, isDecimal, isTime, keyOf, money, periodName, request, stamp, useLayoutEffect, useReading,
  useRef, useState, words,
} from "../kit.js";

const MOST_LINES = 5000;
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
        <div class="titled">${found ? html`<${Heading} ...${found.selection} />` : html`<h2>Explanation</h2>`}</div>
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
    const [line] = (await get("explain", key, signal)).explanations;
    return { selection: { ...key, ...keyOf(line) }, line };
  }
  if (selection.run || selection.as_of) return explained(selection);
  const { rows, total } = await get("statement", { ...selection, limit: MOST_LINES }, signal);
  if (total === 1) return explained(keyOf(rows[0]));
  if (!total && selection.resource && selection.line?.includes(".")) return explained(selection);
  return { selection, rows, total };
}

function Heading({ line, resource, participant, subaccount, period, run, as_of: asOf }) {
  const when = [period && periodName(period), run && `run ${run}`, asOf && `as of ${stamp(asOf)}`];
  return html`<h2>${line ? [line].flat().map(fullLineName).join(", ") : "All lines"}</h2>
    <span class="note">${[resource, participant, subaccount, ...when].filter(Boolean).join(" · ")}</span>`;
}

function Lines({ selection, rows, total }) {
  const varies = (key) => rows.some((row) => row[key] !== rows[0][key]);
  const columns = [
    ...["resource", "participant", "subaccount"].map((key) => ({ key, label: words(key), hidden: !varies(key) })),
    { key: "line", label: "Line", style: "wraps", cell: (row) => fullLineName(row.line) },
    { key: "period", label: "Period" },
    amountColumn("amount", "Amount", (row) => row, keyOf),
  ];
  const whole = total === rows.length;
  const note = whole
    ? count(total, "line")
    : `only the first ${figure(rows.length)} of ${figure(total)}; pick a participant or a line`;
  return html`<${Table}
    title="Lines in this total"
    level="h3"
    note=${note}
    columns=${columns}
    totals=${whole}
    rows=${rows.toSorted((one, other) => Math.abs(other.amount) - Math.abs(one.amount))}
    empty="No line is listed, so the total is zero."
    file=${`lines-${selection.period}`}
  />`;
}

function Line({ selection, line }) {
  const file = `${line.line}-${line.period}`;
  return html`
    <div class="verdict"><${Amount} of=${line} sign="$" /><span class="note">${STATUSES[line.status]}</span></div>
    <${ListCallout} kind="warning" title="Missing" items=${line.missing} />
    <${ListCallout} title="Notices" items=${line.notices} />
    <section class="card working" aria-label="Working"><${Step} ...${line.working} file=${file} first /></section>
    <${Sources} ...${line} selection=${selection} file=${file} />
  `;
}

/** One step of the working. Its contents are drawn when it is opened, since a day has thousands of cells. */
function Step({ label, value, section, formula, parts = [], inputs = [], rows = [], file, first = false }) {
  const [open, setOpen] = useState(first);
  const exact = value !== undefined && (/\.\d\d$/.test(value) ? money(value) : figure(value, 0, 6));
  const line = html`<span class="label">${label}${section && html`<span class="section">${section}</span>`}</span>
    <b title=${value}>${exact}</b>`;
  const said = formula && html`<p class="formula">${formula}</p>`;
  if (!parts.length && !inputs.length && !rows.length)
    return html`<div class="step">
      <div class="line">${line}</div>
      ${said}
    </div>`;
  const group = (title, steps) =>
    steps.length > 0 &&
    html`<p class="among">${title}</p>
      ${steps.map((one) => html`<${Step} ...${one} file=${file} />`)}`;
  return html`<details class="step" open=${open} onToggle=${(event) => setOpen(event.target.open)}>
    <summary class="line">${line}</summary>
    ${
      open &&
      html`<div class="inner">
        ${said}${group("Adds up from", parts)}${group("Uses", inputs)}
        ${rows.length > 0 && html`<${Determinants} rows=${rows} file=${file} />`}
      </div>`
    }
  </details>`;
}

function Determinants({ rows, file }) {
  function column(key) {
    const values = rows.map((row) => row[key] ?? null).filter((value) => value !== null);
    const numeric = values.every((value) => isDecimal(value) || typeof value === "number");
    const decimals = (value) =>
      String(value)
        .split(".")[1]
        ?.replace(/(?<=\d\d)0+$/, "").length ?? 0;
    const places = numeric ? Math.min(Math.max(0, ...values.map(decimals)), 4) : 0;
    function cell({ [key]: value = null }) {
      if (value === null || numeric) return figure(value, places);
      if (isTime(value))
        return html`<span title=${stamp(value)}>${clock(value)} <span class="muted">${hourName(value)}</span></span>`;
      return typeof value === "boolean" ? (value ? "yes" : "no") : value;
    }
    return {
      key: key.replace(/[^\w. ]/g, "_"),
      label: words(key),
      numeric,
      cell,
      value: (row) => row[key],
      hidden: !values.length,
    };
  }
  const columns = [...new Set(rows.flatMap(Object.keys))].map(column);
  return html`<${Table} title="Determinants" level="h3" pageRows=${24} columns=${columns} rows=${rows} file=${file} />`;
}

function Sources({ sources, withheld, selection, file }) {
  const [listed, setListed] = useState(null);
  const listing = useRef(null);
  useLayoutEffect(() => void listing.current?.focus(), [listed]);

  async function open({ type, subject }) {
    const text = await (await request("explain", { ...selection, events: true })).text();
    const [again] = JSON.parse(text, keepingDigits).explanations;
    const events = again.sources.find((one) => one.type === type && one.subject === subject)?.events ?? [];
    setListed({ title: `${type} ${subject}`, text: events.map((event) => JSON.stringify(event)).join("\n") });
  }

  const event = (row) =>
    html`<code>${row.type}</code>${row.conflict && html`<span class="tag bad">conflict</span>`}
      ${!row.direct && html`<span class="tag">indirect</span>`}
      <div class="note">${row.subject}</div>`;
  const opener = (row) => html`<${Button} class="link" onClick=${() => open(row)}>Show ${figure(row.count)}<//>`;
  const columns = [
    { key: "type", label: "Event", cell: event },
    { key: "subject", hidden: true },
    {
      key: "says",
      label: "Says",
      style: "prose",
      cell: (row) =>
        html`${row.says}
          <div class="note">${row.spans.join("; ")}</div>`,
    },
    { key: "spans", hidden: true, value: (row) => row.spans.join("; ") },
    { key: "revisions", label: "Revision", style: "wide-only", value: (row) => row.revisions.join(", ") },
    { key: "count", label: "Events", numeric: true, cell: opener },
  ];
  return html`
    <${Table}
      title="Source events"
      level="h3"
      pageRows=${20}
      columns=${columns}
      rows=${sources}
      file=${`${file}-sources`}
      note=${withheld && "Other participants' events are left out."}
      empty="No event of yours bears on this line."
    />
    ${
      listed &&
      html`<section class="card listing" aria-label="Events">
        <h3>${listed.title}</h3>
        <pre class="events" tabindex="0" ref=${listing}>${listed.text}</pre>
      </section>`
    }
  `;
}

/** An event's numbers are JSON numbers. Where the browser can, they keep the digits that were sent. */
const keepingDigits = (_, value, context) =>
  typeof value === "number" && context?.source ? JSON.rawJSON(context.source) : value;
