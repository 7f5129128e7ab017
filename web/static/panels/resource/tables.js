// The figures behind a resource's charts.

import {
  INTERVAL_COLUMNS, Table, amountColumn, clockOn, decimals, figureColumn, html, scoreColumns, words,
} from "../../kit.js";

const yesOrNo = (key, label) => ({
  key,
  label,
  cell: (row) => (row[key] ? "yes" : html`<span class="muted">no</span>`),
});

export function CommitmentPeriods({ commitment_periods: periods, resource, day }) {
  const time = (key, label) => ({ key, label, cell: (row) => row[key] && clockOn(day, row[key]) });
  const columns = [
    time("start", "Start"),
    time("end", "End"),
    time("min_run_end", "Minimum run ends"),
    { key: "market", label: "Market", cell: (row) => words(row.market) },
    { key: "reasons", label: "Reasons", cell: (row) => words(row.reasons) },
    yesOrNo("self_scheduled", "Self-scheduled"),
  ];
  return html`<${Table}
    title="Commitment periods"
    columns=${columns}
    rows=${periods}
    file=${`commitment-periods-${resource}-${day}`}
  />`;
}

export function Scores({ performance, resource, day }) {
  const columns = [
    ...INTERVAL_COLUMNS,
    ...scoreColumns(performance),
    figureColumn("score_mw", "Score MW", decimals(performance.map((row) => row.score_mw))),
    amountColumn(
      "amount",
      "Payment",
      (row) => row,
      (row) => ({ resource, line: "capacity.performance", period: day, figure: row.start }),
    ),
  ];
  return html`<${Table}
    title="Scarcity performance"
    pageRows=${12}
    columns=${columns}
    rows=${performance}
    file=${`performance-${resource}-${day}`}
  />`;
}

export function Intervals({ intervals, resource, day }) {
  const columns = [
    ...INTERVAL_COLUMNS,
    yesOrNo("committed", "Committed"),
    figureColumn("dispatch_mw", "Dispatch MW", 3),
    figureColumn("economic_mw", "Economic MW", 3),
    figureColumn("meter_mw", "Meter MW", 3),
    figureColumn("price", "Price, $/MWh", 2),
    figureColumn("cost", "Commitment cost", 2),
    figureColumn("revenue", "Commitment revenue", 2),
  ];
  return html`<${Table}
    title="Intervals"
    pageRows=${12}
    columns=${columns}
    rows=${intervals}
    file=${`intervals-${resource}-${day}`}
    note="Determinants of the whole asset. The lines above carry the status."
  />`;
}
