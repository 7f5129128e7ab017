// The statement of a stored run, or the month as it stood at a time.

import {
  Field, Form, LINE_COLUMNS, Outdated, Table, amountColumn, count, go, here, html, keyOf, periodName, stamp, useData,
  useState, wallTime, withOffset,
} from "../../kit.js";

export function Past({ given: { as_of: asOf, run }, account, month }) {
  const [opened] = useState(Date.now());
  const [path, query] = run
    ? [`runs/${encodeURIComponent(run)}`, account]
    : [asOf && "replay", { ...account, period: month, as_of: asOf }];
  // Only a time that is still to come can gain events.
  const reading = useData(path, query, {
    follow: !run && Date.parse(asOf) > Date.now() ? "tell" : "never",
    periods: [month],
  });
  const lines = reading.busy ? null : reading.data?.lines;

  const show = ({ time }) =>
    withOffset(time) === asOf && !run ? reading.update() : go(here({ as_of: withOffset(time), run: null }));
  const form = html`<${Form} key=${asOf} submit="Show" onSubmit=${show}>
    <${Field}
      label="Logged by (Eastern)"
      name="time"
      type="datetime-local"
      step="1"
      required
      min="2000-01-01T00:00"
      max="2099-12-31T23:59"
      defaultValue=${wallTime(Date.parse(asOf) || opened)}
    />
  <//>`;
  const explains = (row) => ({ ...keyOf(row), ...(run ? { run } : { as_of: asOf }) });
  const of = lines && (run ? `the run ${run}` : `${periodName(month)}, as of ${stamp(asOf, { seconds: true })}`);
  const none = run ? "The run has no such lines." : `By then the log gave no line for ${periodName(month)}.`;
  const unasked = `Pick a time to see ${periodName(month)} as it stood then. Only the events that the log had taken by then count.`;
  return html`<${Table}
    title="Statement"
    tools=${form}
    note=${lines && `${count(lines.length, "line")} of ${of}`}
    totals
    columns=${[...LINE_COLUMNS, amountColumn("amount", "Amount", (row) => row, explains)]}
    rows=${lines ?? []}
    empty=${lines ? none : path ? (reading.error?.message ?? "Replaying the log…") : unasked}
    file=${run ? `run-${run}` : `statement-${month}-as-of`}
  >
    <${Outdated} of=${reading}>Amounts have changed since this statement was made.<//>
  <//>`;
}
