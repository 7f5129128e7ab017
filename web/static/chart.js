// Charts, drawn by uPlot. Floats place the marks; what is read out is the API's exact text.

import { h, patch } from "./dom.js";
import { clock, figure, hourEnding } from "./format.js";
import uPlot from "./vendor/uplot/uPlot.esm.js";

const COMPACT = new Intl.NumberFormat("en-US", { notation: "compact", maximumSignificantDigits: 4 });
const FONT = "11px Inter, system-ui, sans-serif";
const HOUR = 3600;
export const INTERVAL = 300;

export const seconds = (time) => Date.parse(time) / 1000;

/** An axis of five-minute intervals from `start` until `end`, with `rows` placed on it. A gap stays a gap. */
export function intervalAxis(start, end, rows) {
  const placed = new Map(rows.map((row) => [seconds(row.start), row]));
  const xs = Array.from({ length: (end - start) / INTERVAL + 1 }, (_, index) => start + index * INTERVAL);
  return {
    xs,
    rows: xs.map((at) => placed.get(at)),
    range: [start, end],
    steps: [5, 10, 15, 30, 60, 120, 180, 240, 360, 720].map((minutes) => minutes * 60),
    space: 56,
    marks: (at, step) =>
      step > HOUR ? at % HOUR === 0 && parseInt(clock(at * 1000), 10) % (step / HOUR) === 0 : at % step === 0,
    tick: (at) => (at === end ? clock(at * 1000).replace("00:00", "24:00") : clock(at * 1000)),
    name: (at) => `${clock(at * 1000)} · HE ${hourEnding(at * 1000)}`,
  };
}

/** An axis with one place for each row. */
export function labelAxis(rows, tick, name) {
  const of = (format) => (index) => (rows[index] ? format(rows[index]) : "");
  const xs = rows.map((_, index) => index);
  const marks = (index, step) => index % step === 0;
  return {
    xs,
    rows,
    range: [-0.5, rows.length - 0.5],
    steps: [1, 2, 3, 4, 6, 8, 12],
    space: 30,
    marks,
    tick: of(tick),
    name: of(name),
  };
}

/**
 * A series has `label`, `color` (a CSS variable), `of(row)` and `text(value)`, and may have `bars`, `dash`, `fill` and
 * `width`. `onZoom(from, to)` hears of a span that was dragged.
 * Charts with the same `sync` share a cursor. A `bare` chart reads out only while it is pointed at.
 */
export class Chart {
  static #pressed;
  #plot;
  #shown;

  constructor(label, series, { height = 160, sync, bare = false, fromZero = true, onPick, onZoom } = {}) {
    Object.assign(this, { series, height, sync, bare, fromZero, onPick, onZoom });
    this.readout = h("div.readout");
    this.host = h("div.plot", { role: "img", "aria-label": label });
    this.element = h(bare ? "figure.chart.bare" : "figure.chart", null, this.readout, this.host);
    this.host.style.height = `${height}px`;
    this.host.onpointerdown = () => (Chart.#pressed = this.host);
    this.resizes = new ResizeObserver(() => this.#plot?.setSize(this.#size()));
    this.resizes.observe(this.host);
    this.repaint = () => this.#plot?.redraw(false, true);
    addEventListener("themed", this.repaint);
  }

  /** `bands` are shaded spans: {start, end, color}. `rest` is the index to read out while there is no cursor. */
  show(axis, { bands = [], rest } = {}) {
    const columns = this.series.map((one) => axis.rows.map((row) => (row ? (one.of(row) ?? null) : null)));
    rest ??= axis.rows.findLastIndex((_, index) => columns.some((column) => column[index] !== null));
    this.#shown = { axis, bands, columns, rest };
    const data = [axis.xs, ...columns.map((column, index) => drawn(column, this.series[index]))];
    if (this.#plot) this.#plot.setData(data);
    else this.#plot = new uPlot(this.#options(), data, this.host);
    this.#read(this.#plot.cursor.idx);
  }

  destroy() {
    this.resizes.disconnect();
    removeEventListener("themed", this.repaint);
    this.#plot?.destroy();
  }

  #size() {
    return { width: Math.max(this.host.clientWidth, 100), height: this.height };
  }

  #read(pointed) {
    const { axis, columns, rest } = this.#shown;
    const resting = this.bare ? -1 : rest;
    const index = pointed in axis.xs ? pointed : resting; // After a zoom, the cursor may be past the end.
    const entry = (one, column) => {
      const value = columns[column][index] ?? null;
      const swatch = !this.bare && [!one.bars && h(`i.swatch.${one.color}${one.dash ? ".dashed" : ""}`), one.label];
      return h("span", null, swatch, h("b", null, value === null ? "–" : one.text(value)));
    };
    const when = index >= 0 && h("span.when", null, axis.name(axis.xs[index]));
    patch(this.readout, (index >= 0 || !this.bare) && [this.series.map(entry), when]);
  }

  #options() {
    const axis = () => this.#shown.axis;
    const common = { font: FONT, stroke: paint("muted"), ticks: { show: false }, gap: 4 };
    const splits = (_, __, min, max, step) => axis().xs.filter((x) => x >= min && x <= max && axis().marks(x, step));
    const ticks = (_, places) => places.map(axis().tick);
    const compact = (_, values) => {
      const large = values.some((value) => Math.abs(value) >= 10_000);
      return values.map((value) => (large ? COMPACT.format(value).replace("-", "−") : figure(value, 0, 4)));
    };
    return {
      ...this.#size(),
      padding: [8, this.bare ? 2 : 18, 0, 0],
      legend: { show: false },
      cursor: {
        y: false,
        points: { show: false },
        drag: { x: Boolean(this.onZoom), setScale: false, dist: 8 },
        sync: this.sync && { key: this.sync },
      },
      scales: { x: { time: false, range: () => axis().range }, y: { range: (_, low, high) => this.#range(low, high) } },
      axes: [
        {
          ...common,
          size: 22,
          grid: { show: false },
          incrs: () => axis().steps,
          space: () => axis().space,
          splits,
          values: ticks,
        },
        { ...common, size: 50, space: 26, grid: { stroke: paint("grid"), width: 1 }, values: compact },
      ],
      series: [{}, ...this.series.map((one) => this.#style(one))],
      hooks: {
        drawClear: [(plot) => shade(plot, this.#shown.bands)],
        setCursor: [(plot) => this.#read(plot.cursor.idx)],
        setSelect: [(plot) => this.#zoom(plot)],
        init: [(plot) => (plot.over.onclick = () => this.onPick?.(axis().rows[plot.cursor.idx]))],
      },
    };
  }

  #zoom(plot) {
    const { left, width } = plot.select;
    if (!width) return;
    const [from, to] = [left, left + width].map((place) => plot.data[0][plot.posToIdx(place)]);
    plot.setSelect({ left: 0, width: 0 }, false);
    if (to > from && Chart.#pressed === this.host) this.onZoom(from, to); // Charts in sync repeat the selection.
  }

  #range(low, high) {
    if (low === null || (!low && !high)) return [0, 1];
    if (!this.fromZero) return uPlot.rangeNum(low, high, 0.2, true);
    const [least, most] = [Math.min(low, 0), Math.max(high, 0)];
    const margin = (most - least) * 0.06;
    return [least && least - margin, most && most + margin];
  }

  #style(one) {
    const common = { points: { show: false }, stroke: paint(one.color) };
    if (!one.bars) {
      const fill = one.fill ? paint(one.color, "22") : undefined;
      return { ...common, width: one.width ?? 1.5, dash: one.dash, fill, paths: uPlot.paths.stepped({ align: 1 }) };
    }
    const colors = (plot, index) => plot.data[index].map((value) => paint(value < 0 ? "charge" : one.color)());
    const paths = uPlot.paths.bars({
      size: [0.72, 40],
      align: one.align ?? 0,
      disp: { fill: { unit: 3, values: colors } },
    });
    return { ...common, width: 0, fill: paint(one.color), paths };
  }
}

/** A step holds until its interval ends, so the last of a run needs a point after it. */
function drawn(column, series) {
  return column.map((value, index) => {
    const held = value ?? (series.bars ? null : column[index - 1]) ?? null;
    return held === null ? null : Number(held);
  });
}

const paint =
  (name, alpha = "") =>
  () =>
    getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim() + alpha;

function shade(plot, bands) {
  const { ctx, bbox } = plot;
  ctx.save();
  for (const { start, end, color, strip } of bands) {
    const [left, right] = [start, end].map((at) =>
      Math.min(Math.max(plot.valToPos(at, "x", true), bbox.left), bbox.left + bbox.width),
    );
    ctx.fillStyle = paint(color, strip ? "" : "1f")();
    if (strip) ctx.fillRect(left, bbox.top - 6 * devicePixelRatio, right - left, 3 * devicePixelRatio);
    else {
      ctx.clearRect(left, bbox.top, right - left, bbox.height); // Two tints would mix to grey.
      ctx.fillRect(left, bbox.top, right - left, bbox.height);
    }
  }
  ctx.restore();
}
