// ISO-NE's settlement reports, dropped on the page, against our own amounts.

import { post, request, save } from "../api.js";
import { action, h, patch } from "../dom.js";
import { count, figure, fullLineName, money, stamp, words } from "../format.js";
import { Table, amountColumn } from "../table.js";

const MOST_BYTES = 23_000_000; // What fits in one request, in base64.

export class Reconciliation {
  #body;
  #participant;
  #asking = 0;

  constructor() {
    const input = h("input", {
      type: "file",
      multiple: true,
      hidden: true,
      onchange: () => this.#take([...input.files]).finally(() => (input.value = "")),
    });
    const over = (state) => (event) => {
      event.preventDefault();
      drop.classList.toggle("over", state);
      if (event.type === "drop") this.#take([...event.dataTransfer.files]);
    };
    const drop = h(
      "div.drop",
      { ondragover: over(true), ondragleave: over(false), ondrop: over(false) },
      h("h2", null, "Drop ISO-NE's settlement reports here"),
      h(
        "p.note",
        null,
        "Or a table of amounts, as CSV or Excel. They are compared with the live positions, and nothing is stored.",
      ),
      h("button", { onclick: () => input.click() }, "Choose files"),
      input,
    );
    const workbook = async () =>
      save(await request("reconcile", this.#query("xlsx"), { body: JSON.stringify(this.#body) }), "disputes.xlsx");
    this.message = h("div", { role: "status" });
    this.table = new Table("Mismatches", { tools: [h("button", { onclick: action(workbook) }, "Dispute workbook")] });
    this.table.element.hidden = true;
    this.element = h("div.stack", null, drop, this.message, this.table.element);
  }

  async load({ account: { participant } }) {
    return () => {
      if (this.#participant !== (this.#participant = participant) && this.#body) this.#compare();
    };
  }

  #query(format) {
    return { participant: this.#participant, format };
  }

  #say(kind, text) {
    patch(this.message, h(`p.callout.${kind}`, null, text));
    this.table.element.hidden = true;
  }

  async #take(files) {
    if (!files.length) return;
    if (files.reduce((bytes, file) => bytes + file.size, 0) > MOST_BYTES) {
      return this.#say("warning", "These files are too large to send at once. Drop fewer, or use tallywatt reconcile.");
    }
    try {
      this.#body = {
        reports: await Promise.all(files.map(async (file) => ({ name: file.name, content: await base64(file) }))),
      };
    } catch {
      return this.#say("warning", "One of these cannot be read. Drop files, not folders.");
    }
    await this.#compare();
  }

  async #compare() {
    const mine = (this.#asking += 1);
    this.#say("muted", "Comparing…");
    const found = await post("reconcile", this.#query("json"), this.#body).catch((error) => error);
    if (mine !== this.#asking) return;
    if (found instanceof Error) return this.#say("warning", found.message);
    const { reports, compared, unconfirmed, discrepancies: rows, tolerance } = found;
    const read = reports.map((report) => `${report.file}${report.superseded ? " (superseded, so left out)" : ""}`);
    const doubt = unconfirmed ? ` ${figure(unconfirmed)} of the rest agree, but ours are incomplete.` : "";
    this.#say("", [
      h(
        "b",
        null,
        `${figure(rows.length)} of ${count(compared, "amount")} ${rows.length === 1 ? "differs" : "differ"} by more than ${money(tolerance, "$")}.${doubt} `,
      ),
      h("span.muted", null, [...new Set(read)].join(", ")),
    ]);
    this.table.show({
      columns: COLUMNS,
      rows,
      note: "A positive difference is owed to the participant.",
      file: "mismatches",
    });
    this.table.element.hidden = !rows.length;
  }
}

function base64(file) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result.split("base64,")[1] ?? "");
    reader.onerror = reject;
    reader.readAsDataURL(file);
  });
}

const detail = (one) =>
  `${one.hour_ending && `HE ${one.hour_ending}, `}${one.item}: ours ${one.ours}, reported ${one.reported}`;
const selection = (row) => ({
  participant: row.participant,
  resource: row.resources,
  line: row.lines,
  period: row.period,
});

const COLUMNS = [
  {
    key: "resource",
    label: "Resource",
    style: "pinned",
    cell: (row) =>
      h("span.named", null, h("b", null, row.resource || (row.asset ? `asset ${row.asset}` : row.participant))),
  },
  { key: "participant", label: "Participant", style: "wide-only" },
  { key: "asset", hidden: true },
  { key: "line", label: "Line", cell: (row) => (row.lines.includes(row.line) ? fullLineName(row.line) : row.line) },
  { key: "period", label: "Period" },
  amountColumn("ours", "Ours", (row) => ({ amount: row.ours, status: row.status }), selection),
  { key: "reported", label: "Reported", numeric: true, cell: (row) => money(row.reported) },
  {
    ...amountColumn("difference", "Difference", (row) => ({ amount: row.difference, status: row.status })),
    style: "amounts.strong",
  },
  {
    key: "finding",
    label: "Finding",
    style: "prose",
    cell: (row) => [
      words(row.finding),
      row.missing && h("div.note", null, `Missing: ${row.missing}`),
      row.details.length > 0 &&
        h(
          "details",
          null,
          h("summary.note", null, count(row.details.length, "detail")),
          h(
            "ul.causes.note",
            null,
            row.details.map((one) => h("li", null, detail(one))),
          ),
        ),
    ],
  },
  { key: "details", hidden: true, value: (row) => row.details.map(detail).join("; ") },
  { key: "deadline", label: "Correct by", cell: (row) => h("span", { title: row.deadline_for }, stamp(row.deadline)) },
];
