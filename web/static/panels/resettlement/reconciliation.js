// ISO-NE's settlement reports, dropped on the page, against our own amounts.

import {
  Button, Field, FileDrop, ListCallout, Pending, Table, amountColumn, count, dollars, figure, fullLineName, html,
  post, request, save, stamp, store, upload, useReading, useStore, words,
} from "../../kit.js";
import { DataBehind } from "./data-behind.js";

const MOST_BYTES = 23_000_000; // What fits in one request, in base64.

// The reports last dropped, and whose they are said to be. They are kept while the user looks at other views.
const dropped = store(null);

/** `reports` are uploads. They are compared when this panel is next shown. */
export const compareReports = (reports, participant) => dropped.set({ reports, participant, at: Date.now() });

export function Reconciliation({ account, overview }) {
  const { reports, participant, at } = useStore(dropped) ?? {};
  const compare = (signal) => post("reconcile", { participant }, { reports }, signal);
  const reading = useReading(reports && compare, [at, participant], { periods: [""] });

  async function take(files) {
    if (files.reduce((bytes, file) => bytes + file.size, 0) > MOST_BYTES)
      throw new Error("These files are too large to send at once. Drop fewer at a time.");
    compareReports(await Promise.all(files.map(upload)), account.participant);
  }
  async function workbook() {
    const body = JSON.stringify({ reports });
    await save(await request("reconcile", { participant, format: "xlsx" }, { body }), "disputes.xlsx");
  }
  const owners = [["", "Whoever the reports name"], ...Object.keys(overview.accounts).map((name) => [name, name])];
  const reassign = ({ target }) => dropped.set({ ...dropped.get(), participant: target.value || undefined });
  const found = reading.busy ? null : reading.data;
  return html`
    <${FileDrop} title="Drop ISO-NE's settlement reports here" onFiles=${take}>
      Or a table of amounts, as CSV or Excel. They are compared with the live positions, and nothing is stored.
    <//>
    ${
      reports &&
      html`<div class="bar">
        <${Field} label="These are the reports of" options=${owners} value=${participant ?? ""} onChange=${reassign} />
      </div>`
    }
    ${reports && (found ? html`<${Findings} ...${found} workbook=${workbook} />` : html`<${Pending} of=${reading}>Comparing…<//>`)}
  `;
}

function Findings({ reports, compared, unconfirmed, discrepancies: rows, tolerance, notices, workbook, ...behind }) {
  const read = reports.map((report) => `${report.file}${report.superseded ? " (superseded, so left out)" : ""}`);
  const differing = rows.filter((row) => row.difference !== null).length;
  const others = rows.length - differing;
  const differ = `${figure(differing)} of ${count(compared - others, "amount")} ${differing === 1 ? "differs" : "differ"}`;
  const unknown = others > 0 && ` Another ${figure(others)} could not be compared.`;
  const whose = reports.filter((report) => report.note).map((report) => `${report.file}: ${report.note}`);
  const doubt = unconfirmed > 0 && ` ${figure(unconfirmed)} of the rest agree, but ours are incomplete.`;
  return html`
    <p class="callout" role="status">
      <b>${differ} by more than ${dollars(tolerance)}.${unknown}${doubt}</b>
      <span class="muted">${[...new Set(read)].join(", ")}</span>
    </p>
    <${ListCallout} kind="warning" title="Whose reports these are" items=${whose} />
    <${ListCallout} title="Notices on our amounts" items=${notices} />
    ${
      rows.length > 0 &&
      html`<${Table}
        title="Mismatches"
        note="A positive difference is owed to the participant."
        totals
        tools=${html`<${Button} onClick=${workbook}>Dispute workbook<//>`}
        columns=${COLUMNS}
        rows=${rows}
        file="mismatches"
      />`
    }
    <${DataBehind} ...${behind} />
  `;
}

const detail = (one) =>
  `${one.hour_ending && `HE ${one.hour_ending}, `}${one.item}: ours ${one.ours}, reported ${one.reported}`;
const selection = (row) => ({
  participant: row.participant,
  resource: row.resources,
  line: row.lines,
  period: row.period,
});

const finding = (row) =>
  html`${words(row.finding)} ${row.missing && html`<div class="note">Missing: ${row.missing}</div>`}
  ${row.rests_on === "report" && row.difference !== null && html`<div class="note">By the report's own quantities</div>`}
  ${
    row.details.length > 0 &&
    html`<details>
      <summary class="note">${count(row.details.length, "detail")}</summary>
      <ul class="causes note">
        ${row.details.map((one) => html`<li>${detail(one)}</li>`)}
      </ul>
    </details>`
  }`;

const COLUMNS = [
  {
    key: "resource",
    label: "Resource",
    style: "pinned",
    cell: (row) =>
      html`<span class="named"><b>${row.resource || (row.asset ? `asset ${row.asset}` : row.participant)}</b></span>`,
  },
  { key: "participant", label: "Participant", style: "wide-only" },
  { key: "asset", hidden: true },
  {
    key: "line",
    label: "Line",
    style: "wraps",
    cell: (row) => (row.lines.includes(row.line) ? fullLineName(row.line) : row.line),
  },
  { key: "period", label: "Period" },
  amountColumn("ours", "Ours", (row) => ({ amount: row.ours, status: row.status }), selection),
  amountColumn("reported", "Reported", (row) => ({ amount: row.reported, status: "final" }), null, { status: null }),
  amountColumn("difference", "Difference", (row) => ({ amount: row.difference, status: row.status }), null, {
    style: "strong",
  }),
  { key: "finding", label: "Finding", style: "prose", cell: finding },
  { key: "notices", hidden: true, value: (row) => row.notices.join("; ") },
  { key: "details", hidden: true, value: (row) => row.details.map(detail).join("; ") },
  {
    key: "deadline",
    label: "Correct by",
    style: "wraps",
    cell: (row) => html`<span title=${row.deadline_for}>${stamp(row.deadline)}</span>`,
  },
];
