// Stored runs, what has changed since and why, the past as it stood, and ISO-NE's reports against ours.

import { go, here } from "../address.js";
import { get, post, request } from "../api.js";
import { choices, fillSelect } from "../controls.js";
import { action, h, patch, toast } from "../dom.js";
import { count, figure, fullLineName, periodName, stamp, withOffset } from "../format.js";
import { Table, amountColumn } from "../table.js";
import { keyOf } from "./explanation.js";
import { Reconciliation } from "./reconciliation.js";

const TABS = [
  ["", "Runs and differences"],
  ["past", "As of a time"],
  ["reports", "ISO-NE's reports"],
];

const LINE_COLUMNS = [
  {
    key: "resource",
    label: "Resource",
    style: "pinned",
    cell: (row) => h("span.named", null, h("b", null, row.resource || row.participant)),
  },
  { key: "participant", label: "Participant", style: "wide-only" },
  { key: "subaccount", hidden: true },
  { key: "line", label: "Line", cell: (row) => fullLineName(row.line) },
  { key: "period", label: "Period" },
];

export class Resettlement {
  constructor() {
    this.tabs = h("nav.choices.raised", { "aria-label": "Resettlement" });
    this.parts = { "": new Runs(), past: new Past(), reports: new Reconciliation() };
    this.element = h(
      "div.stack",
      null,
      h("div", null, this.tabs),
      Object.values(this.parts).map((part) => part.element),
    );
  }

  async load(context) {
    const [tab] = TABS.find(([name]) => name === context.given.tab) ?? TABS[0];
    const show = await this.parts[tab].load({ ...context, month: context.day.slice(0, 7) });
    return () => {
      patch(this.tabs, choices("tab", tab, TABS));
      for (const [name, part] of Object.entries(this.parts)) part.element.hidden = name !== tab;
      show();
    };
  }
}

/** A table whose rows take a replay of the log, so it is read once for each question, and not at every change. */
class Replayed {
  #asked;

  constructor(title, tools) {
    this.table = new Table(title, { tools });
  }

  ask(path, query, present) {
    const asked = JSON.stringify([path, query]);
    if (asked === this.#asked) return;
    this.say("Replaying the log…");
    this.#asked = asked;
    const current = () => asked === this.#asked;
    get(path, query).then(
      (found) => current() && this.table.show(present(found)),
      (error) => current() && this.table.show({ columns: [], rows: [], empty: error.message }),
    );
  }

  say(empty) {
    this.#asked = null;
    this.table.show({ columns: [], rows: [], empty });
  }
}

function submitting(replayed, changes) {
  return (event) => {
    event.preventDefault();
    replayed.say("");
    go(here(changes()));
  };
}

class Runs {
  #shown;

  constructor() {
    this.name = h("input", {
      "aria-label": "Name of the new run",
      required: true,
      pattern: "[A-Za-z0-9][A-Za-z0-9._\\-]{0,63}",
      title: "Letters, digits, dots, hyphens and underscores",
    });
    this.store = h("button");
    this.storing = h("form.bar", { onsubmit: action(() => this.#store()) }, this.name, this.store);
    this.runs = new Table("Stored runs", { tools: [this.storing], pageRows: 8 });
    [this.before, this.after] = ["Before", "After"].map((label) => h("select", { "aria-label": label }));
    this.comparing = h(
      "form.bar",
      null,
      this.before,
      h("span.muted", null, "to"),
      this.after,
      h("button.primary", null, "Compare"),
    );
    this.differences = new Replayed("Differences", [this.comparing]);
    this.comparing.onsubmit = submitting(this.differences, () => ({
      before: this.before.value,
      after: this.after.value,
    }));
    this.element = h("div.stack", null, this.runs.element, this.differences.table.element);
  }

  async load({ given: { before, after }, account, session, month }) {
    const runs = (await get("runs")).runs.reverse();
    return () => {
      this.month = month;
      this.storing.hidden = !session.may_write || Boolean(session.participants);
      this.name.placeholder = `${month}-initial`;
      this.store.textContent = `Store a run of ${periodName(month)}`;
      const empty = "No run is stored. A run freezes a statement, so that later corrections show as differences.";
      this.runs.show({ columns: runColumns(session), rows: runs, empty, file: "runs" });
      this.differences.table.element.hidden = !runs.length;
      const names = runs.map(({ name }) => [name, name]);
      // A live update must not undo a choice that is being made.
      if (runs.length && this.#shown !== (this.#shown = JSON.stringify([names, before, after]))) {
        fillSelect(this.before, names, before ?? runs[0].name);
        fillSelect(this.after, [["", "The log now"], ...names], after ?? "");
      }
      if (!before) return this.differences.say("Compare a run with a later one, or with the log as it is now.");
      this.differences.ask("compare", { before, after, ...account }, ({ differences }) => ({
        columns: differenceColumns(before, after),
        rows: differences.sort((one, other) => Math.abs(other.change) - Math.abs(one.change)),
        note: `${count(differences.length, "line")}, from ${before} to ${after ?? `the log at ${stamp(Date.now())}`}`,
        empty: "No line differs.",
        file: `differences-${before}-${after ?? "now"}`,
      }));
    };
  }

  async #store() {
    const name = this.name.value;
    await request("runs", {}, { body: JSON.stringify({ name, periods: [this.month] }) });
    this.name.value = "";
    toast(`The run ${name} is stored.`);
    dispatchEvent(new Event("outdated"));
  }
}

function runColumns({ participants }) {
  const verify = (run) =>
    action(async () => {
      const { verified } = await get(`runs/${encodeURIComponent(run.name)}/verify`);
      toast(
        verified
          ? `A replay gives the amounts of ${run.name}.`
          : `A replay no longer gives the amounts of ${run.name}.`,
      );
    });
  const links = (run) =>
    h(
      "span.actions",
      null,
      h("a", { href: here({ tab: "past", run: run.name, as_of: null }) }, "Lines"),
      h("a", { href: here({ before: run.name, after: null }) }, "Changes since"),
      h("button.link", { onclick: verify(run) }, "Verify"),
    );
  const counts = [
    ["line_count", "Lines"],
    ["incomplete_count", "Incomplete"],
  ].map(([key, label]) => ({ key, label, numeric: true, cell: (run) => figure(run[key]) }));
  return [
    { key: "name", label: "Run", style: "pinned.strong" },
    { key: "periods", label: "Periods", value: (run) => run.periods.join(", ") },
    { key: "stored_at", label: "Stored", cell: (run) => stamp(run.stored_at) },
    { key: "now", label: "The log's clock then", cell: (run) => (run.now ? stamp(run.now) : "–") },
    ...(participants ? [] : counts),
    { key: "links", label: "", sort: false, exported: false, cell: links },
  ];
}

function differenceColumns(before, after) {
  const side = (key, label, run) =>
    amountColumn(
      key,
      label,
      (row) => ({ amount: row[key], status: row[`status_${key}`] }),
      (row) => ({ ...keyOf(row), run }),
    );
  const weakest = (row) =>
    ["incomplete", "provisional", "final"].find((status) => [row.status_before, row.status_after].includes(status));
  const values = (cause) => (cause.old || cause.new) && `${cause.old} → ${cause.new}`;
  const inWords = (cause) =>
    [cause.type, cause.subject, cause.span, values(cause), cause.link !== "direct" && `(${cause.link})`]
      .filter(Boolean)
      .join(" ");
  const item = (cause) =>
    h(
      "li",
      null,
      h("code", null, cause.type),
      ` ${cause.subject} `,
      h("b", null, values(cause)),
      cause.link !== "direct" && h("span.tag", null, cause.link),
      h(
        "div.note",
        null,
        [cause.span, cause.revision && `revision ${cause.revision}`, cause.source].filter(Boolean).join(" · "),
      ),
    );
  const causes = ({ causes: [first, ...more] }) => [
    first && h("ul.causes", null, item(first)),
    more.length > 0 &&
      h("details", null, h("summary.note", null, `${more.length} more`), h("ul.causes", null, more.map(item))),
  ];
  return [
    ...LINE_COLUMNS,
    side("before", "Before", before),
    side("after", "After", after),
    {
      ...amountColumn("change", "Change", (row) => ({ amount: row.change, status: weakest(row) })),
      style: "amounts.strong",
    },
    {
      key: "causes",
      label: "Causes",
      style: "prose.roomy",
      sort: false,
      value: (row) => row.causes.map(inWords).join("; "),
      cell: causes,
    },
  ];
}

class Past {
  #shown;

  constructor() {
    this.time = h("input", {
      type: "datetime-local",
      step: 1,
      required: true,
      min: "2000-01-01T00:00",
      max: "2099-12-31T23:59",
    });
    const form = h(
      "form.bar",
      null,
      h("label", null, "Logged by (Eastern)", this.time),
      h("button.primary", null, "Show"),
    );
    this.lines = new Replayed("Statement", [form]);
    form.onsubmit = submitting(this.lines, () => ({ as_of: withOffset(this.time.value), run: null }));
    this.element = this.lines.table.element;
  }

  async load({ given: { as_of: asOf, run }, account, month }) {
    return () => {
      const wall = (time) => stamp(time, { seconds: true }).slice(0, 19).replace(" ", "T");
      if (this.#shown !== (this.#shown = asOf ?? "")) this.time.value = wall(Date.parse(asOf) || Date.now());
      if (!run && !asOf)
        return this.lines.say(
          `Pick a time to see ${periodName(month)} as it stood then. Only the events that the log had taken by then count.`,
        );
      const [path, query] = run
        ? [`runs/${encodeURIComponent(run)}`, account]
        : ["replay", { ...account, period: month, as_of: asOf }];
      this.lines.ask(path, query, ({ lines }) => ({
        columns: [
          ...LINE_COLUMNS,
          amountColumn(
            "amount",
            "Amount",
            (row) => row,
            (row) => ({ ...keyOf(row), ...(run ? { run } : { as_of: asOf }) }),
          ),
        ],
        rows: lines,
        note: `${count(lines.length, "line")} ${run ? `of the run ${run}` : `of ${periodName(month)}, as of ${stamp(asOf, { seconds: true })}`}`,
        empty: run ? "The run has no such lines." : `By then the log gave no line for ${periodName(month)}.`,
        file: run ? `run-${run}` : `statement-${month}-as-of`,
      }));
    };
  }
}
