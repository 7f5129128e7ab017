// Charts, drawn by uPlot. Floats place the marks; what is read out is the API's exact text.

import { figure } from "../core/format.js";
import { classes, html, useLayoutEffect, useRef, useState } from "../core/html.js";
import { useStore } from "../core/store.js";
import { theme } from "../core/theme.js";
import uPlot from "../vendor/uplot/uPlot.esm.js";
import { useWidth } from "./measure.js";

const COMPACT = new Intl.NumberFormat("en-US", { notation: "compact", maximumSignificantDigits: 4 });
const FONT = "11px Inter, system-ui, sans-serif";

let pressed; // Charts that share a cursor repeat a drag. Only the one that was pressed acts on it.

/**
 * `axis` comes from axes.js. Each of `series` has `label`, `color` (a CSS variable), `of(row)` and `text(value)`, and
 * may have `bars`, `dash`, `fill` and `width`. `bands` are shaded spans: {start, end, color}. `rest` is the index to
 * read out while nothing is pointed at, by default the last with a value. Charts with the same `sync` share a cursor.
 * `onPick(row)` hears of a click, and `onZoom(from, to)` of a span that was dragged.
 */
export function Chart(props) {
  const { label, series, axis, height = 160, rest, onPick } = props;
  const [pointed, setPointed] = useState(null);
  const [host, plot, latest] = [useRef(null), useRef(null), useRef(null)];
  const width = Math.max(useWidth(host), 100);
  const columns = series.map((one) => axis.rows.map((row) => (row ? (one.of(row) ?? null) : null)));
  latest.current = props;

  useLayoutEffect(() => {
    const made = (plot.current = new uPlot(options(latest, setPointed), [[], ...series.map(() => [])], host.current));
    return () => made.destroy();
  }, [series.map((one) => one.label).join(), useStore(theme)]);
  useLayoutEffect(() => {
    const middles = axis.rows.map((_, index) => axis.start + (index + 0.5) * axis.width);
    plot.current.batch(() => {
      plot.current.setSize({ width, height });
      plot.current.setData([
        middles,
        ...columns.map((column) => column.map((one) => (one === null ? null : Number(one)))),
      ]);
    });
  }, [axis, series, props.bands, width, height, plot.current, theme.get()]);

  const last = () => axis.rows.findLastIndex((_, index) => columns.some((column) => column[index] !== null));
  const index = pointed in axis.rows ? pointed : (rest ?? last()); // After a zoom, the cursor may be past the end.
  function entry(one, place) {
    const value = columns[place][index] ?? null;
    return html`<span>
      ${!one.bars && html`<i class=${classes("swatch", one.color, one.dash && "dashed")} />`}${one.label}
      <b>${value === null ? "–" : one.text(value)}</b>
    </span>`;
  }
  return html`<figure class=${classes("chart", onPick && "pickable")}>
    <div class="readout">${series.map(entry)}${index >= 0 && html`<span class="when">${axis.name(index)}</span>`}</div>
    <div class="plot" role="img" aria-label=${label} ref=${host} style=${{ height: `${height}px` }} />
  </figure>`;
}

/** uPlot takes its options once, so they read what changes from `latest`. */
function options(latest, onPoint) {
  const { series, sync, onZoom } = latest.current;
  const axis = () => latest.current.axis;
  const common = { font: FONT, stroke: paint("muted"), ticks: { show: false }, gap: 4 };
  const across = {
    size: 22,
    grid: { show: false },
    incrs: () => axis().steps,
    space: () => axis().space,
    splits: (plot, index, min, max, step) => axis().marks(step),
    values: (plot, places) => places.map(axis().tick),
  };
  const upward = { size: 54, space: 26, grid: { stroke: paint("grid"), width: 1 }, values: (_, all) => compact(all) };
  function listen(plot) {
    plot.over.onpointerdown = () => (pressed = plot);
    plot.over.onclick = ({ clientX }) => {
      const row = axis().rows[plot.posToIdx(clientX - plot.over.getBoundingClientRect().left)];
      if (row) latest.current.onPick?.(row);
    };
  }
  return {
    width: 100,
    height: 100,
    padding: [8, 18, 0, 0],
    legend: { show: false },
    cursor: {
      y: false,
      points: { show: false },
      drag: { x: Boolean(onZoom), setScale: false, dist: 8 },
      sync: sync && { key: sync },
    },
    scales: {
      x: { time: false, range: () => [axis().start, axis().start + axis().rows.length * axis().width] },
      y: { range: (_, low, high) => range(low, high, latest.current.fromZero) },
    },
    axes: [
      { ...common, ...across },
      { ...common, ...upward },
    ],
    series: [{}, ...series.map((one) => (one.bars ? bars(one) : steps(one, axis)))],
    hooks: {
      init: [listen],
      drawClear: [(plot) => shade(plot, latest.current.bands ?? [])],
      setCursor: [(plot) => onPoint(plot.cursor.idx)],
      setSelect: [(plot) => zoom(plot, latest.current)],
    },
  };
}

function compact(values) {
  const large = values.some((value) => Math.abs(value) >= 10_000);
  return values.map((value) => (large ? COMPACT.format(value).replace("-", "−") : figure(value, 0, 4)));
}

function range(low, high, fromZero = true) {
  if (low === null || (!low && !high)) return [0, 1];
  if (!fromZero) return uPlot.rangeNum(low, high, 0.2, true);
  const [least, most] = [Math.min(low, 0), Math.max(high, 0)];
  const margin = (most - least) * 0.06;
  return [least && least - margin, most && most + margin];
}

function zoom(plot, { axis, onZoom }) {
  const { left, width } = plot.select;
  if (!width) return;
  const edge = (place) => axis.start + Math.round((plot.posToVal(place, "x") - axis.start) / axis.width) * axis.width;
  const [from, to] = [left, left + width].map(edge);
  plot.setSelect({ left: 0, width: 0 }, false);
  if (to > from && pressed === plot) onZoom(from, to);
}

function bars({ color }) {
  const colors = (plot, index) => plot.data[index].map((value) => paint(value < 0 ? "charge" : color));
  const paths = uPlot.paths.bars({ size: [0.72, 40], disp: { fill: { unit: 3, values: colors } } });
  return { points: { show: false }, width: 0, fill: paint(color), paths };
}

/** Each value is level across its whole interval, and an interval without one breaks the line. */
function steps({ color, width = 1.5, dash, fill }, axis) {
  function paths(plot, index) {
    const [line, area, floor] = [new Path2D(), new Path2D(), plot.valToPos(0, "y", true)];
    plot.data[index].forEach((value, place, values) => {
      if (value === null) return;
      const x = (edge) => Math.round(plot.valToPos(axis().start + edge * axis().width, "x", true));
      const [left, right, y] = [x(place), x(place + 1), Math.round(plot.valToPos(value, "y", true))];
      line[(values[place - 1] ?? null) === null ? "moveTo" : "lineTo"](left, y);
      line.lineTo(right, y);
      area.rect(left, y, right - left, floor - y);
    });
    return { stroke: line, fill: area };
  }
  return { points: { show: false }, stroke: paint(color), fill: fill && paint(color, "22"), width, dash, paths };
}

const paint = (name, alpha = "") =>
  getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim() + alpha;

function shade(plot, bands) {
  const { ctx, bbox } = plot;
  ctx.save();
  for (const { start, end, color } of bands) {
    const within = (at) => Math.min(Math.max(plot.valToPos(at, "x", true), bbox.left), bbox.left + bbox.width);
    const [left, right] = [start, end].map(within);
    ctx.fillStyle = paint(color, "1f");
    ctx.clearRect(left, bbox.top, right - left, bbox.height); // Two tints would mix to grey.
    ctx.fillRect(left, bbox.top, right - left, bbox.height);
  }
  ctx.restore();
}
