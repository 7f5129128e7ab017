// Whether the figures can be trusted: gaps, conflicts, rejects, lag and quiet feeds.

import { explaining } from "../address.js";
import { get, post, request } from "../api.js";
import { seconds } from "../chart.js";
import { searchBox } from "../controls.js";
import { action, h, patch, toast } from "../dom.js";
import { clock, count, duration, figure, fullLineName, periodName, stamp } from "../format.js";
import { STATES } from "../notices.js";
import { listCallout, tile } from "../parts.js";
import { Table, paging } from "../table.js";

const MOST_REJECTS = 500;
const QUIET_SECONDS = 15 * 60;
const FIVE_MINUTE_FEEDS = [
  "clock_ticked",
  "dispatch_instructed",
  "meter_read",
  "price_posted",
  "reserve_constraint_priced",
];

const outdated = () => dispatchEvent(new Event("outdated"));

export class Health {
  pollMs = 5000; // Silence sends no change, and it is what this view is for.

  constructor() {
    this.tiles = h("div.tiles");
    this.faults = h("div");
    this.scanned = h("div");
    const scan = h("button", { onclick: action(() => this.#scan()) }, "Find all conflicts");
    this.gaps = new Table("Missing inputs and conflicts", { tools: [searchBox("Search inputs"), scan] });
    this.rejects = new Table("Rejected events", { pageRows: 10 });
    this.feeds = new Table("Feeds", { pageRows: 12 });
    this.editor = new Editor();
    const tables = [this.gaps.element, this.scanned, this.rejects.element, this.feeds.element];
    this.element = h("div.stack", null, this.faults, this.tiles, tables, this.editor.element);
  }

  /** It must work while the positions cannot be read, since that is when it is needed. */
  async load({ day, given, account, session, overview, state }) {
    const { offset, limit } = paging();
    const query = { day, ...account, search: given.search };
    const [everyone, served] = [!session.participants, !overview.unread];
    const [generations, gaps, rejects, heard] = await Promise.all([
      everyone ? get("generations") : null,
      served && day ? get("missing", { ...query, offset, limit }) : null,
      served && everyone ? get("rejects", { limit: MOST_REJECTS }) : null,
      served ? get("feeds") : null,
    ]);
    const all = async () => ({ columns: GAP_COLUMNS, rows: (await get("missing", { ...query, limit: 0 })).rows });

    return () => {
      patch(this.faults, listCallout("warning", "Faults", generations?.faults ?? []));
      patch(this.tiles, tiles({ state, generations, gaps, rejects, heard, day, now: overview.now }));
      [
        [this.gaps, gaps],
        [this.rejects, rejects],
        [this.feeds, heard],
      ].forEach(([table, found]) => (table.element.hidden = !found));
      if (gaps) {
        const empty = given.search ? "No input matches the search." : "No line of this month lacks an input.";
        const remote = { offset, total: gaps.total, all };
        this.gaps.show({
          columns: GAP_COLUMNS,
          rows: gaps.rows,
          remote,
          note: periodName(day.slice(0, 7)),
          empty,
          file: `missing-${day.slice(0, 7)}`,
        });
      }
      if (rejects) this.#showRejects(rejects, session.may_write);
      if (heard) this.#showFeeds(heard);
    };
  }

  #showRejects({ rows, total }, mayWrite) {
    const remedies = (row) =>
      h(
        "span.actions",
        null,
        h("button.link", { onclick: () => this.editor.open(row) }, "Fix and resend"),
        h("button.link", { onclick: action(() => dismiss(row)) }, "Dismiss"),
      );
    this.rejects.show({
      columns: [
        { key: "id", hidden: true },
        { key: "logged_at", label: "Logged", style: "wide-only", cell: (row) => stamp(row.logged_at) },
        { key: "reason", label: "Reason", style: "prose" },
        {
          key: "text",
          label: "Message",
          style: "wide-only",
          cell: (row) => h("code.clipped", { title: row.text.slice(0, 1000) }, row.text.slice(0, 200)),
        },
        { key: "remedies", label: "", sort: false, exported: false, hidden: !mayWrite, cell: remedies },
      ],
      rows,
      note: total > rows.length && `the newest ${figure(rows.length)} of ${figure(total)}`,
      empty: "No rejected event needs attention.",
      file: "rejects",
    });
  }

  #showFeeds({ feeds, server_time: now }) {
    const age = (feed) => (feed.last_logged ? seconds(now) - seconds(feed.last_logged) : null);
    const quiet = (feed) => age(feed) === null || (FIVE_MINUTE_FEEDS.includes(feed.type) && age(feed) > QUIET_SECONDS);
    const watched = (feed) => [...FIVE_MINUTE_FEEDS, "scarcity_flagged"].includes(feed.type);
    const said = (feed) => (age(feed) === null ? "never" : `${duration(age(feed))} ago`);
    this.feeds.show({
      columns: [
        {
          key: "type",
          label: "Event",
          cell: (feed) => [h("code", null, feed.type), quiet(feed) && h("span.tag.bad", null, "silent")],
        },
        {
          key: "last_logged",
          label: "Last logged",
          style: "wide-only",
          cell: (feed) => feed.last_logged && stamp(feed.last_logged, { seconds: true }),
        },
        { key: "age_seconds", label: "Last heard", numeric: true, value: age, cell: said },
      ],
      rows: feeds.sort((one, other) => quiet(other) - quiet(one) || watched(other) - watched(one)),
      note: "A silent scarcity feed looks like a calm day.",
      file: "feeds",
    });
  }

  async #scan() {
    const { facts, total } = await get("conflicts", { since: "0-0" });
    const table = new Table("Conflicts in the whole log", { pageRows: 20 }).show({
      columns: [{ key: "fact", label: "Fact", style: "prose" }],
      rows: facts.map((fact) => ({ fact })),
      note: `${count(total, "fact")}${total > facts.length ? `, of which these are the first ${facts.length}` : ""}. Send the right value with a higher revision.`,
      empty: "No two events tie.",
      file: "conflicts",
    });
    this.scanned.replaceChildren(table.element);
  }
}

const GAP_COLUMNS = [
  {
    key: "input",
    label: "Input",
    style: "prose",
    sort: false,
    cell: (gap) => [gap.input, gap.conflict && h("span.tag.bad", null, "conflict")],
  },
  { key: "lines", label: "Lines", numeric: true, sort: false },
  {
    key: "first_line",
    label: "For example",
    sort: false,
    value: ({ first }) => [first.participant, first.resource, first.line, first.period].filter(Boolean).join(" "),
    cell: ({ first }) =>
      h(
        "a",
        { href: explaining(first) },
        `${fullLineName(first.line)} · ${first.resource || first.participant} · ${first.period}`,
      ),
  },
];

function tiles({ state, generations, gaps, rejects, heard, day, now }) {
  const rebuilding =
    generations && generations.building !== generations.serving
      ? `Generation ${generations.building} is being built. `
      : "";
  const lag =
    generations &&
    (generations.behind ? `${count(generations.behind, "message")} not yet recorded` : "The books hold the whole log");
  return [
    tile("Positions", STATES[state][0], [rebuilding, lag], state !== "live"),
    heard &&
      tile("The log's clock", now ? clock(now) : "Not set", now ? stamp(now) : "With no clock, every interval is due."),
    gaps &&
      tile(
        "Incomplete lines",
        figure(gaps.incomplete_lines),
        `${periodName(day.slice(0, 7))} · ${count(gaps.conflicts, "conflict")}`,
        gaps.incomplete_lines > 0,
      ),
    rejects &&
      tile(
        "Rejected events",
        figure(rejects.total),
        rejects.total ? "They set no facts until they are sent again" : "None is waiting",
        rejects.total > 0,
      ),
  ];
}

async function dismiss(reject) {
  await post("rejects/dismiss", {}, { ids: [reject.id] });
  outdated();
}

/** Sends the text as it was typed, so that no number passes through a float. */
class Editor {
  constructor() {
    this.reason = h("p.problem", { role: "alert" });
    this.cut = h("p.note", null, "This is not the message as it was sent: it was too long to show, or was not text.");
    this.text = h("textarea", { "aria-label": "Event", spellcheck: "false", required: true });
    const cancel = h("button", { type: "button", onclick: () => this.element.close() }, "Cancel");
    const buttons = h("div.tools", null, cancel, h("button.primary", null, "Resend"));
    const form = h(
      "form.form",
      { onsubmit: action(() => this.#send()) },
      h("h2", null, "Fix and resend"),
      this.reason,
      this.cut,
      this.text,
      buttons,
    );
    this.element = h("dialog.editor", { "aria-label": "Fix and resend" }, form);
  }

  open(reject) {
    this.reject = reject;
    this.reason.textContent = reject.reason;
    this.cut.hidden = reject.whole;
    this.text.value = reject.text;
    this.element.showModal();
  }

  async #send() {
    const body = this.text.value.replace(/\r?\n/g, " ").trim();
    try {
      if (!body) throw new Error("There is nothing to send.");
      await request("events/lift", {}, { body }); // It checks the event, so that a second mistake is not logged too.
    } catch (error) {
      this.reason.textContent = error.message.replace(/^line 1: /, "");
      return;
    }
    await request("events", {}, { body });
    await dismiss(this.reject);
    this.element.close();
    toast("The event is logged, and the reject is dismissed.");
  }
}
