// What more scarcity would cost at the present output.

import { Table, Tile, count, figure, figureColumn, holderColumns, html, seconds, stamp } from "../../kit.js";
import { Dollars, rangeText } from "./range.js";

const STALE_SECONDS = 3600;

const mw = (value) => figure(value, 0, 1);
const minutes = (value) => (value < 120 ? `${value} min` : `${figure(value / 60, 0, 1)} h`);

export function ExposureTiles({ exposure }) {
  const { portfolio, condition, lacking_readings: lacking } = exposure;
  const running = condition?.running;
  const { minutes_to_monthly_stop_loss: monthly, minutes_to_annual_stop_loss: annual } = portfolio;
  const gaps = lacking > 0 && ` · meter reads are missing for ${count(lacking, "resource")}`;
  const status = lacking ? "incomplete" : "provisional";
  return html`<div class="tiles">
    <${Tile}
      title=${running ? "A further hour" : "An hour of scarcity now"}
      note=${[`At the present output, after the stop-loss · ${ratioWords(exposure)}`, gaps]}
      ><${Dollars} of=${portfolio.per_hour} status=${status} sign="$"
    /><//>
    <${Tile} title=${running ? "Each further interval" : "Each interval"} note="Five minutes, before the stop-loss"
      ><${Dollars} of=${portfolio.per_interval} status=${status} sign="$"
    /><//>
    <${Tile} title="To break even" note="More output, reserves or score"
      >${rangeText(portfolio.break_even_mw, mw)}${portfolio.break_even_mw && " MW"}<//
    >
    <${Tile} title="First monthly stop-loss in" note=${`The first annual one: ${rangeText(annual, minutes)}`}
      >${rangeText(monthly, minutes)}<//
    >
  </div>`;
}

function ratioWords({ ratios, ratio_range: [low, high] }) {
  const one = ({ balancing_ratio: ratio, ratio_source: source }) =>
    ratio === null ? `${low} to ${high}` : `${figure(ratio, 3)} ${source}`;
  return `ratio ${[...new Set(ratios.map(one))].join(", ") || "unknown"}`;
}

export function ExposureTable({ exposure, day }) {
  const ranged = (key, label, cell, more) => [
    {
      key,
      label,
      numeric: true,
      value: (row) => row[key]?.value,
      order: (row) => Number(row[key]?.low ?? 0),
      cell,
      ...more,
    },
    ...["low", "high"].map((end) => ({
      key: `${key}_${end}`,
      numeric: true,
      hidden: true,
      value: (row) => row[key]?.[end],
    })),
  ];
  const dollars = (key, label) => ranged(key, label, (row) => html`<${Dollars} of=${row[key]} />`);
  const until = (key, label) =>
    ranged(key, label, (row) => rangeText(row[key], minutes), { group: "Until the stop-loss" });
  function provided(row) {
    if (row.provided_mw === null) return row.lacks_reading ? html`<span class="tag bad">no reading</span>` : "–";
    const stale = seconds(exposure.at) - seconds(row.read_at) > STALE_SECONDS;
    return html`${stale && html`<span class="tag bad">as of ${stamp(row.read_at)}</span>`} ${mw(row.provided_mw)}`;
  }
  const columns = [
    ...holderColumns(),
    figureColumn("provided_mw", "Present MW", 1, { cell: provided }),
    ...dollars("per_interval", "Each interval"),
    ...dollars("per_hour", "An hour"),
    ...ranged("break_even_mw", "Break-even MW", (row) => rangeText(row.break_even_mw, mw)),
    ...until("minutes_to_monthly_stop_loss", "Monthly"),
    ...until("minutes_to_annual_stop_loss", "Annual"),
  ];
  return html`<${Table}
    title="Exposure"
    note=${`At the output of ${stamp(exposure.at)}`}
    columns=${columns}
    rows=${exposure.rows}
    pageRows=${8}
    file=${`exposure-${day}`}
  />`;
}
