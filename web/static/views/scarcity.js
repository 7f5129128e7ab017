// Performance during a Capacity Scarcity Condition, and the room left under the stop-losses.

import { go, here, there } from "../address.js";
import { get } from "../api.js";
import { Chart, INTERVAL, intervalAxis, seconds } from "../chart.js";
import { fillSelect, searchBox } from "../controls.js";
import { h, patch } from "../dom.js";
import { amount, clock, duration, figure, hourEnding, money, periodName, shortDay, words } from "../format.js";
import { card, resourceCell, tile } from "../parts.js";
import { INTERVAL_COLUMNS, Table, amountColumn, figureColumn, paging } from "../table.js";

const LINE = "capacity.performance";
const LEAST_INTERVALS_SHOWN = 12;

const ratios = (interval) =>
  interval.zones
    .map((zone) => zone.balancing_ratio)
    .filter((ratio) => ratio !== null)
    .sort((a, b) => a - b);
const ratioText = (interval) => [...new Set([0, -1].map((end) => figure(ratios(interval).at(end), 3)))].join("–");
const conditions = (interval) => [...new Set(interval.zones.map((zone) => words(zone.condition)))].join(", ");
const zoneRatios = (interval) =>
  interval.zones.map((zone) => `${zone.capacity_zone} ${zone.balancing_ratio ?? "unknown"}`).join("; ");

export class Scarcity {
  constructor() {
    const options = { height: 150, sync: "scarcity", onPick: (interval) => interval && pick(interval.start) };
    const mw = (value) => figure(value, 1);
    const provided = { label: "Provided", color: "accent", width: 2, of: (one) => one.provided_mw, text: mw };
    const owed = { label: "Owed", color: "text", dash: [4, 3], of: (one) => one.owed_mw, text: mw };
    const paid = {
      label: "Payment",
      color: "accent",
      bars: true,
      align: 1,
      of: (one) => one.amount?.amount,
      text: (value) => money(value, "$"),
    };
    const ratio = {
      label: "Ratio",
      color: "violet",
      width: 2,
      of: (one) => ratios(one).at(-1),
      text: (value) => figure(value, 3),
    };
    this.charts = [
      new Chart("MW provided against MW owed", [provided, owed], { ...options, fromZero: false }),
      new Chart("Dollars for each interval", [paid], options),
      new Chart("Balancing ratio", [ratio], { ...options, fromZero: false }),
    ];
    const titles = [
      ["MW provided against MW owed"],
      ["Dollars per interval"],
      ["Balancing ratio", "the highest, if zones differ"],
    ];
    this.plots = h(
      "div.trio",
      null,
      this.charts.map((chart, index) => card(titles[index][0], titles[index][1], chart.element)),
    );
    this.tiles = h("div.tiles");
    this.calm = h("div");
    this.picker = h("select", { "aria-label": "Interval", onchange: (event) => pick(event.target.value) });
    this.resources = new Table("Resources", { tools: [this.picker, searchBox("Search resources")] });
    this.intervals = new Table("Intervals", { pageRows: 24 });
    this.element = h(
      "div.stack",
      null,
      this.calm,
      this.tiles,
      this.plots,
      this.resources.element,
      this.intervals.element,
    );
  }

  async load({ day, given, account, overview }) {
    const order = paging("day", "asc");
    const query = { day, ...account, search: given.search, at: given.at, ...order };
    const found = await get("scarcity", query);
    const { intervals, at } = found;
    const heard = intervals.length ? null : await get("feeds");
    const listed = columns(day, at, account);
    const all = async () => ({
      columns: listed,
      rows: (await get("scarcity", { ...query, at, offset: 0, limit: 0 })).rows,
    });

    return () => {
      for (const part of [this.plots, this.picker, this.intervals.element]) part.hidden = !at;
      patch(this.calm, heard && calm(day, found.days, heard, overview.scarcity && day === overview.today));
      patch(this.tiles, tiles(found, day, account));
      this.resources.show({
        columns: listed,
        rows: found.rows,
        remote: { ...order, total: found.total, all },
        note: figure(found.total),
        empty: given.search
          ? "No resource matches the search."
          : "No resource has a Capacity Supply Obligation in this month.",
        file: `performance-${day}`,
      });
      if (at) this.#showIntervals(found, day, given.at === at ? at : "");
    };
  }

  #showIntervals({ intervals, at }, day, picked) {
    const [first, last] = [0, -1].map((end) => seconds(intervals.at(end).start));
    const axis = intervalAxis(first, Math.max(last + INTERVAL, first + LEAST_INTERVALS_SHOWN * INTERVAL), intervals);
    const bands = picked ? [{ start: seconds(at), end: seconds(at) + INTERVAL, color: "slate" }] : [];
    for (const chart of this.charts) chart.show(axis, { bands, rest: axis.xs.indexOf(seconds(at)) });
    const options = intervals.map(({ start }) => [start, `${clock(start)} (HE ${hourEnding(start)})`]);
    fillSelect(this.picker, [["", "Latest interval"], ...options.reverse()], picked);
    this.intervals.show({
      columns: [
        ...INTERVAL_COLUMNS,
        { key: "condition", label: "Condition", value: conditions },
        {
          key: "balancing_ratio",
          label: "Balancing ratio",
          numeric: true,
          value: (one) => ratios(one).at(-1),
          cell: (one) => h("span", { title: zoneRatios(one) }, ratioText(one)),
        },
        { key: "zone_ratios", hidden: true, value: zoneRatios },
        figureColumn("rate", "Rate, $/MWh", 0),
        figureColumn("provided_mw", "Provided MW", 1),
        figureColumn("owed_mw", "Owed MW", 1),
        amountColumn("amount", "Payment", (one) => one.amount),
      ],
      rows: [...intervals].reverse(),
      note: "Each interval is rounded on its own, so their sum can differ from the day's by cents.",
      file: `scarcity-intervals-${day}`,
    });
  }

  destroy() {
    for (const chart of this.charts) chart.destroy();
  }
}

const pick = (at) => go(here({ at }), { replace: true });

function calm(day, days, { feeds, server_time: now }, begun) {
  if (begun) return h("p.callout", null, "The condition has just begun. Its first interval is scored when it ends.");
  const times = feeds.filter(
    ({ type, last_logged: at }) => at && ["scarcity_flagged", "reserve_constraint_priced"].includes(type),
  );
  const latest = Math.max(...times.map((feed) => seconds(feed.last_logged)));
  const heard = times.length
    ? `The log last heard of scarcity or reserve constraints ${duration(seconds(now) - latest)} ago`
    : "The log has never heard of scarcity or reserve constraints";
  const links = days.map((one, index) => [
    index ? ", " : "",
    h("a", { href: here({ day: one, at: null }) }, shortDay(one)),
  ]);
  return h(
    "div.callout",
    null,
    h("h2", null, `No Capacity Scarcity Condition is logged for ${periodName(day)}`),
    h(
      "p.muted",
      null,
      `${heard}. A silent feed looks like a calm day: see `,
      h("a", { href: there("data-health") }, "Data health"),
      ".",
    ),
    days.length > 0 && h("p.muted", null, "This month had scarcity on ", links, "."),
  );
}

function tiles({ intervals, at, day: ofDay, month }, day, account) {
  const payments = (title, one, period) =>
    tile(title, amount(one, { ...account, line: LINE, period }, "$"), `${periodName(period)}, before the stop-loss`);
  const monthly = payments("Performance this month", month, day.slice(0, 7));
  if (!at) return [monthly];
  const shown = intervals.find((one) => one.start === at);
  const span = `${clock(intervals[0].start)} to ${clock((seconds(intervals.at(-1).start) + INTERVAL) * 1000)}`;
  const rate = shown.rate === null ? "no rate is known" : `$${figure(shown.rate)}/MWh`;
  return [
    payments("Performance payments", ofDay, day),
    monthly,
    tile(
      "Balancing ratio",
      ratios(shown).length ? ratioText(shown) : "Unknown",
      `at ${clock(at)} · ${rate}`,
      !ratios(shown).length,
    ),
    tile("Time in scarcity", `${figure(intervals.length * 5)} min`, `${span} · ${conditions(shown).toLowerCase()}`),
  ];
}

function columns(day, at, account) {
  const own = (line, period) => (row) => ({
    ...account,
    participant: row.participant,
    resource: row.resource,
    line,
    period,
  });
  const inInterval = { group: at && `Interval from ${clock(at)}`, hidden: !at };

  function room(name, label) {
    const [key, limit] = [`${name}_room`, `${name}_limit`];
    const of = (row) => row.room_status && { amount: row[key], status: row.room_status };
    const cell = (row) => {
      if (!row.room_status) return amount(null);
      if (row[key] === null)
        return h("span.amount.incomplete", { title: "The auction's prices are missing" }, "unknown");
      const gauge = h("meter", {
        value: row[key],
        max: row[limit],
        low: row[limit] / 4,
        optimum: row[limit],
        "aria-label": `Room of ${money(row[limit], "$")}`,
        title: `of ${money(row[limit], "$")}`,
      });
      return [amount(of(row), own("capacity.stop_loss", day.slice(0, 7))(row)), gauge];
    };
    return [
      { ...amountColumn(key, label, of), style: "gauged", cell, group: "Room under the stop-loss" },
      { key: limit, numeric: true, hidden: true },
    ];
  }

  const provided = (row) => {
    const known = row.provided_mw !== null && row.owed_mw > 0;
    const gauge = known
      ? h("meter", {
          value: row.provided_mw,
          max: row.owed_mw,
          low: row.owed_mw,
          high: row.owed_mw,
          optimum: row.owed_mw,
          "aria-label": "Provided, of owed",
        })
      : h("span.no-meter");
    return [figure(row.provided_mw, 1), gauge];
  };
  return [
    { key: "resource", label: "Resource", style: "pinned", cell: resourceCell },
    { key: "participant", label: "Participant", style: "wide-only" },
    { ...amountColumn("day", "Day's payment", (row) => row.day, own(LINE, day)), style: "amounts.strong", hidden: !at },
    figureColumn("obligation_mw", "Obligation MW", 1),
    { key: "interval_start", hidden: true, value: () => at },
    figureColumn("owed_mw", "Owed MW", 1, inInterval),
    figureColumn("provided_mw", "Provided MW", 1, { ...inInterval, style: "gauged", cell: provided }),
    amountColumn("interval", "Payment", (row) => row.interval, own(LINE, day), inInterval),
    ...room("monthly", "Monthly"),
    ...room("annual", "Annual"),
  ];
}
