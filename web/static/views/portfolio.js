// The day's and the month's position, by family, resource and line.

import { go, here } from "../address.js";
import { get } from "../api.js";
import { Chart, labelAxis } from "../chart.js";
import { choices, searchBox } from "../controls.js";
import { h, patch } from "../dom.js";
import {
  amount,
  count,
  familyName,
  familyOf,
  inLineOrder,
  isZero,
  lineName,
  money,
  periodName,
  shortDay,
} from "../format.js";
import { resourceCell } from "../parts.js";
import { Table, amountColumn, paging } from "../table.js";

const NET = "";

export class Portfolio {
  #tiles = new Map();

  constructor() {
    this.tiles = h("div.tiles");
    this.spans = h("nav.choices", { "aria-label": "Span" });
    this.families = h("nav.choices", { "aria-label": "Family" });
    this.table = new Table("Positions", { tools: [this.spans, this.families, searchBox("Search resources")] });
    this.element = h("div.stack", null, this.tiles, this.table.element);
  }

  async load({ day, given, account }) {
    const span = given.span === "month" ? "month" : "day";
    const order = paging(span);
    const query = { day, span, ...account, search: given.search, line: given.family, ...order };
    const [portfolio, timeline] = await Promise.all([
      get("portfolio", query),
      get("portfolio/timeline", { day, span, ...account }),
    ]);
    const periods = { day, month: day.slice(0, 7) };
    const scene = { periods, span, account, family: given.family, searched: Boolean(given.search) };

    async function all() {
      const whole = await get("portfolio", { ...query, offset: 0, limit: 0 });
      return { rows: whole.rows, columns: columns(whole.matched, scene, true) };
    }

    return () => {
      const families = inLineOrder(Object.keys(portfolio.month.families));
      this.#showTiles([NET, ...families], portfolio, timeline.steps, scene);
      const reset = { sort: null, order: null };
      patch(
        this.spans,
        choices(
          "span",
          span,
          [
            ["day", "Day"],
            ["month", "Month"],
          ],
          reset,
        ),
      );
      const options = [["", "All"], ...families.map((family) => [family, familyName(family)])];
      patch(
        this.families,
        (families.length > 1 || given.family) && choices("family", given.family ?? "", options, reset),
      );
      const { net, ...sums } = portfolio.matched;
      const whole = given.search || given.family ? {} : { day: portfolio.day.net, month: portfolio.month.net };
      this.table.show({
        columns: columns(portfolio.matched, scene),
        rows: portfolio.rows,
        totals: { isTotal: true, ...sums, ...whole, [span]: net },
        remote: { ...order, total: portfolio.total, all },
        note: count(portfolio.total, "row"),
        empty: given.search ? "No resource matches the search." : `No lines in ${periodName(periods.month)}.`,
        file: `positions-${periods[span]}`,
      });
    };
  }

  #showTiles(names, portfolio, steps, scene) {
    if (names.join() !== [...this.#tiles.keys()].join()) {
      this.destroy();
      this.#tiles = new Map(names.map((name) => [name, new Tile(name)]));
      this.tiles.replaceChildren(...[...this.#tiles.values()].map((tile) => tile.element));
    }
    for (const tile of this.#tiles.values()) tile.show(portfolio, steps, scene);
  }

  destroy() {
    for (const tile of this.#tiles.values()) tile.chart.destroy();
  }
}

class Tile {
  constructor(family) {
    this.family = family;
    this.of = (totals) => (family === NET ? totals.net : totals.families[family]);
    const title = family === NET ? "Net position" : familyName(family);
    const series = {
      color: "accent",
      bars: true,
      of: (step) => (Object.keys(step.families).length ? this.of(step)?.amount : null),
      text: (value) => money(value, "$"),
    };
    const onPick = (step) => step?.label.length > 3 && go(here({ day: step.label, span: null, offset: null }));
    this.chart = new Chart(`${title} over time`, [series], { height: 96, bare: true, sync: "tiles", onPick });
    this.figures = h("dl.figures");
    this.blank = h("p.note.blank");
    this.element = h(
      "section.card.tile",
      { "aria-label": title },
      h("h2", null, title),
      this.figures,
      this.chart.element,
      this.blank,
    );
  }

  show(portfolio, steps, { periods, span, account }) {
    const entry = (name, label) => {
      const selection = { ...account, line: this.family || null, period: periods[name] };
      return h(
        name === span ? "div.major" : "div",
        null,
        h("dt", null, label),
        h("dd", null, amount(this.of(portfolio[name]), selection, "$")),
      );
    };
    const entries = [entry("day", shortDay(periods.day)), entry("month", periodName(periods.month))];
    patch(this.figures, span === "day" ? entries : entries.reverse());
    const byDay = [(step) => String(Number(step.label.slice(8))), (step) => shortDay(step.label)];
    const byHour = [(step) => step.label, (step) => `HE ${step.label}`];
    this.chart.element.hidden = !(this.blank.hidden = steps.some((step) => !isZero(this.of(step)?.amount ?? "0")));
    this.blank.textContent = span === "day" ? "Nothing by the hour" : "Nothing by the day";
    if (this.blank.hidden) this.chart.show(labelAxis(steps, ...(span === "day" ? byHour : byDay)));
  }
}

function columns(matched, { periods, span, account, family, searched }, everyLine = false) {
  function selection(row, line, period) {
    if (row.isTotal) return searched ? null : { ...account, line, period };
    return { participant: row.participant, resource: row.resource, subaccount: row.subaccount, line, period };
  }

  const spelledOut = everyLine || family;
  const names = new Set(Object.keys(matched.lines).map((line) => (spelledOut ? line : familyOf(line))));
  const part = (name) => {
    const [among, label, group] = name.includes(".")
      ? ["lines", lineName(name), familyName(familyOf(name))]
      : ["families", familyName(name), "By family"];
    return amountColumn(
      name,
      label,
      (row) => row[among][name],
      (row) => selection(row, name, periods[span]),
      { group },
    );
  };
  const sum = (name, label) =>
    amountColumn(
      name,
      label,
      (row) => row[name],
      (row) => selection(row, family, periods[name]),
      { group: "Total", style: "amounts.strong" },
    );
  const holder = (row) => [row.participant, row.subaccount && h("span.muted", null, ` / ${row.subaccount}`)];
  return [
    {
      key: "resource",
      label: "Resource",
      style: "pinned",
      cell: (row) =>
        row.isTotal
          ? "Total"
          : row.resource
            ? resourceCell(row)
            : h("span.named", null, h("b", null, row.participant), " ", h("span", null, "own account")),
    },
    { key: "name", hidden: true },
    { key: "participant", label: "Participant", style: "wide-only", cell: holder },
    { key: "subaccount", hidden: true },
    sum("day", "Day"),
    sum("month", "Month"),
    ...inLineOrder(names).map(part),
  ];
}
