// One resource's day by five-minute interval, or the list from which to pick one.

import { go, here } from "../address.js";
import { get } from "../api.js";
import { Chart, INTERVAL, intervalAxis, seconds } from "../chart.js";
import { searchBox } from "../controls.js";
import { h, patch } from "../dom.js";
import { amount, clock, figure, fullLineName, inLineOrder, money, periodName, words } from "../format.js";
import { card, resourceCell } from "../parts.js";
import { INTERVAL_COLUMNS, Table, amountColumn, figureColumn, paging } from "../table.js";

const mw = (value) => figure(value, 1);
const dollars = (value) => money(value, "$");
const series = (label, color, key, text, more) => ({ label, color, of: (row) => row[key], text, ...more });

export class Resource {
  constructor() {
    const shared = { sync: "resource", onZoom: (from, to) => go(here({ from, to }), { replace: true }) };
    const power = [
      series("Dispatch", "slate", "dispatch_mw", mw),
      series("Economic point", "amber", "economic_mw", mw, { dash: [3, 3] }),
      series("Meter", "accent", "meter_mw", mw),
    ];
    const costs = [series("Cost", "charge", "cost", dollars), series("Revenue", "good", "revenue", dollars)];
    this.charts = [
      new Chart("Meter, dispatch and economic point in MW", power, { height: 210, ...shared }),
      new Chart("Real-time price", [series("Real-time price, $/MWh", "violet", "price", money)], {
        height: 110,
        ...shared,
      }),
      new Chart("Cost against revenue", costs, { height: 150, ...shared }),
      new Chart("Accrued credit", [series("So far", "accent", "accrued_credit", dollars, { fill: true, width: 2 })], {
        height: 150,
        ...shared,
      }),
    ];
    const [output, price, cost, credit] = this.charts.map((chart) => chart.element);
    const key = [
      ["accent", "committed"],
      ["bad", "scarcity"],
    ].map(([color, text]) => h("span.shading", null, h(`i.swatch.area.${color}`), text));
    this.zoom = h("span");
    const below = [
      card("Cost against revenue", "dollars per committed interval", cost),
      card("Real-time credit as it accrues", "whole asset", credit),
    ];
    this.plots = h(
      "div.stack",
      null,
      card("MW and price", [key, this.zoom], output, price),
      h("div.pair", null, below),
    );
    this.identity = h("section.card.identity");
    this.message = h("div");
    this.list = new Table("Resources", { tools: [searchBox("Search resources")] });
    this.lines = new Table("Lines");
    this.periods = new Table("Commitment periods");
    this.scores = new Table("Scarcity performance", { pageRows: 12 });
    this.intervals = new Table("Intervals", { pageRows: 12 });
    const tables = [h("div.pair.ragged", null, this.periods.element, this.scores.element), this.intervals.element];
    const side = h("div.stack", null, this.identity, this.lines.element);
    this.one = h(
      "div.stack",
      null,
      h("div.beside", null, side, h("div.stack", null, this.message, this.plots)),
      tables,
    );
    this.element = h("div", null, this.list.element, this.one);
  }

  async load(context) {
    const show = await (context.given.id ? this.#loadOne(context) : this.#loadList(context));
    return () => {
      this.one.hidden = !(this.list.element.hidden = Boolean(context.given.id));
      show();
    };
  }

  async #loadList({ day, given, account }) {
    const { offset, limit } = paging();
    const query = { day, ...account, search: given.search };
    const { rows, total } = await get("resources", { ...query, offset, limit });
    const plain = ["participant", "subaccount", "kind", "location", "load_zone", "capacity_zone", "iso_asset_id"];
    const columns = [
      { key: "resource", label: "Resource", style: "pinned", cell: resourceCell, sort: false },
      { key: "name", hidden: true },
      ...plain.map((key) => ({
        key,
        label: words(key),
        sort: false,
        cell: key === "kind" ? (row) => words(row.kind) : null,
      })),
    ];
    const all = async () => ({ columns, rows: (await get("resources", { ...query, limit: 0 })).rows });
    const empty = given.search ? "No resource matches the search." : "No resource is registered on this day.";
    return () =>
      this.list.show({
        columns,
        rows,
        remote: { offset, total, all },
        note: figure(total),
        empty,
        file: `resources-${day}`,
      });
  }

  async #loadOne({ day, given: { id, from, to } }) {
    const found = await get("resource", { resource: id, day }).catch((error) =>
      error.status === 404 ? null : Promise.reject(error),
    );
    return () => {
      const { intervals = [], commitment_periods: periods = [], performance = [] } = found ?? {};
      patch(this.identity, identity(id, day, found));
      patch(this.message, !intervals.length && h("p.callout.muted", null, absence(day, found)));
      this.lines.element.hidden = !found;
      this.plots.hidden = this.intervals.element.hidden = !intervals.length;
      this.periods.element.hidden = !periods.length;
      this.scores.element.hidden = !performance.length;
      if (!found) return;
      this.#showTables(found, id, day);
      if (intervals.length) this.#showCharts(found, Number(from), Number(to));
    };
  }

  #showCharts({ start, end, intervals, commitment_periods: periods, scarcity }, from, to) {
    const band = (color) => (span) => ({ start: seconds(span.start), end: seconds(span.end), color });
    const strips = periods.map((period) => ({ ...band("accent")(period), strip: true }));
    const scarce = scarcity.map(band("bad"));
    const zoomed = seconds(start) <= from && from < to && to <= seconds(end) && !(from % INTERVAL || to % INTERVAL);
    const axis = zoomed ? intervalAxis(from, to, intervals) : intervalAxis(seconds(start), seconds(end), intervals);
    patch(
      this.zoom,
      zoomed
        ? h("a", { href: here({ from: null, to: null }) }, "Show the whole day")
        : h("span.wide-only", null, "Drag to zoom"),
    );
    const rest = Math.max(
      axis.rows.findLastIndex((row) => row?.meter_mw),
      0,
    );
    this.charts.forEach((chart, index) =>
      chart.show(axis, { bands: index ? scarce : [...strips, ...periods.map(band("accent")), ...scarce], rest }),
    );
  }

  #showTables(found, resource, day) {
    const file = (what) => `${what}-${resource}-${day}`;
    const order = inLineOrder(found.lines.map((line) => line.line));
    const monthly = (row) => row.period !== day;
    const named = (row) => [
      fullLineName(row.line),
      monthly(row) && h("span.tag", null, "month"),
      row.participant !== found.registration?.participant && h("div.note", null, row.participant),
    ];
    this.lines.show({
      columns: [
        { key: "line", label: "Line", style: "wraps", cell: named },
        ...["participant", "subaccount", "period"].map((key) => ({ key, hidden: true })),
        amountColumn(
          "amount",
          "Amount",
          (row) => row,
          ({ participant, subaccount, line, period }) => ({ participant, resource, line, period, subaccount }),
        ),
      ],
      rows: found.lines.sort(
        (one, other) => monthly(one) - monthly(other) || order.indexOf(one.line) - order.indexOf(other.line),
      ),
      empty: "Every line is zero.",
      file: file("lines"),
    });
    const time = (key, label) => ({
      key,
      label,
      cell: (row) => row[key] && (row[key] === found.end ? "24:00" : onDay(row[key], day)),
    });
    this.periods.show({
      columns: [
        time("start", "Start"),
        time("end", "End"),
        time("min_run_end", "Minimum run ends"),
        { key: "market", label: "Market", cell: (row) => words(row.market) },
        { key: "reasons", label: "Reasons", cell: (row) => words(row.reasons) },
        { key: "self_scheduled", label: "Self-scheduled", cell: (row) => (row.self_scheduled ? "yes" : "no") },
      ],
      rows: found.commitment_periods,
      file: file("commitment-periods"),
    });
    const payment = amountColumn(
      "amount",
      "Payment",
      (row) => row,
      () => ({ resource, line: "capacity.performance", period: day }),
    );
    const scored = [
      ["provided_mw", "Provided MW"],
      ["owed_mw", "Owed MW"],
      ["score_mw", "Score MW"],
    ].map((one) => figureColumn(...one, 3));
    this.scores.show({
      columns: [...INTERVAL_COLUMNS, ...scored, payment],
      rows: found.performance,
      file: file("performance"),
    });
    this.intervals.show({
      columns: [
        ...INTERVAL_COLUMNS,
        { key: "committed", label: "Committed", cell: (row) => (row.committed ? "yes" : h("span.muted", null, "no")) },
        ...[
          ["dispatch_mw", "Dispatch MW"],
          ["economic_mw", "Economic MW"],
          ["meter_mw", "Meter MW"],
        ].map((one) => figureColumn(...one, 3)),
        ...[
          ["price", "Price, $/MWh"],
          ["cost", "Cost"],
          ["revenue", "Revenue"],
          ["accrued_credit", "Accrued credit"],
        ].map((one) => figureColumn(...one, 2)),
      ],
      rows: found.intervals,
      note: "Determinants of the whole asset. The lines above carry the status.",
      file: file("intervals"),
    });
  }

  destroy() {
    for (const chart of this.charts) chart.destroy();
  }
}

const onDay = (time, day) => (time.startsWith(day) ? clock(time) : `${clock(time)} on ${time.slice(0, 10)}`);

function identity(resource, day, found) {
  const { name, ...registered } = found?.registration ?? {};
  const facts = ["participant", "subaccount", "kind", "location", "capacity_zone", "iso_asset_id"].filter(
    (key) => registered[key],
  );
  const fact = (label, value) => h("div", null, h("dt", null, label), h("dd", null, value));
  return [
    h("a.note", { href: here({ id: null, from: null, to: null }) }, "‹ All resources"),
    h("h2", null, name || resource),
    name && h("p.note", null, resource),
    found &&
      h("p.verdict", null, amount(found.day, { resource, period: day }, "$"), h("span.note", null, "for the day")),
    h(
      "dl.facts",
      null,
      facts.map((key) => fact(words(key), key === "kind" ? words(registered.kind) : registered[key])),
    ),
  ];
}

function absence(day, found) {
  if (!found) return `No such resource is known on ${periodName(day)}.`;
  if (found.withheld)
    return "You see your own lines. The dispatch, offers and readings belong to the resource's Lead Market Participant.";
  return `It has no five-minute dispatch or readings on ${periodName(day)}.`;
}
