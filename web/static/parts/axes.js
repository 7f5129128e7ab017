// The horizontal axes of charts. Each of an axis's `rows` takes up one `width`, counted from `start`.
// `marks(step)` gives the places to label, `tick(place)` their labels, and `name(index)` a row's name.

import { INTERVAL, clock, hourName, intervalName, seconds } from "../core/time.js";

const HOUR = 3600;

/** Five-minute intervals from `start` until `end`, in seconds, with `rows` placed by their `start`. A gap stays one. */
export const intervalAxis = (start, end, rows) => timeAxis(start, end, rows, INTERVAL, intervalName);

/** The same by hour, widened to whole hours. */
export const hourAxis = (start, end, rows) =>
  timeAxis(Math.floor(start / HOUR) * HOUR, Math.ceil(end / HOUR) * HOUR, rows, HOUR, hourName);

function timeAxis(start, end, rows, width, name) {
  const placed = new Map(rows.map((row) => [seconds(row.start), row]));
  const edges = Array.from({ length: (end - start) / width + 1 }, (_, index) => start + index * width);
  const onStep = (at, step) =>
    step > HOUR ? at % HOUR === 0 && parseInt(clock(at * 1000), 10) % (step / HOUR) === 0 : at % step === 0;
  return {
    start,
    width,
    rows: edges.slice(0, -1).map((at) => placed.get(at)),
    steps: [5, 10, 15, 30, 60, 120, 180, 240, 360, 720].map((minutes) => minutes * 60),
    space: 56,
    marks: (step) => edges.filter((at) => onStep(at, step)),
    tick: (at) => (at === end ? clock(at * 1000).replace("00:00", "24:00") : clock(at * 1000)),
    name: (index) => name(edges[index] * 1000),
  };
}

/** One place for each row. `tick(row)` is its short label, and `name(row)` its full one. */
export function labelAxis(rows, tick, name) {
  return {
    start: -0.5,
    width: 1,
    rows,
    steps: [1, 2, 3, 4, 6, 8, 12],
    space: 28,
    marks: (step) => [...rows.keys()].filter((index) => index % step === 0),
    tick: (index) => tick(rows[index]),
    name: (index) => name(rows[index]),
  };
}
