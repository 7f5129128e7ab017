// The statement of a stored run, or the month as it stood at a time.

import {
  Field, Form, LINE_COLUMNS, Outdated, Select, Table, amountColumn, count, go, here, html, keyOf, periodName, stamp,
  useData, useState, wallTime, withOffset,
} from "../../kit.js";

const exactly = (time) => stamp(time, { seconds: true });

export function Past({ given: { as_of: asOf, run }, account, month, session }) {
  const [path, query] = run
    ? [`runs/${encodeURIComponent(run)}`, account]
    : [asOf && "replay", { ...account, period: month, as_of: asOf }];
  // Only a time that is still to come can gain events.
  const [opened] = useState(Date.now());
  const follow = !run && Date.parse(asOf) > opened ? "tell" : "never";
  const reading = useData(path, query, { follow, periods: [month] });
  const lines = reading.busy ? null : reading.data?.lines;

  const show = (time) => (time === asOf && !run ? reading.update() : go(here({ as_of: time, run: null })));
  const tools = html`
    <${Moments} asOf=${run ? "" : asOf} session=${session} onPick=${show} />
    <${Form} key=${asOf} submit="Show" onSubmit=${({ time }) => show(endOfSecond(time))}>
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
    <//>
  `;
  const explains = (row) => ({ ...keyOf(row), ...(run ? { run } : { as_of: asOf }) });
  const of = lines && (run ? `the run ${run}` : `${periodName(month)}, as of ${exactly(asOf)}`);
  const none = run ? "The run has no such lines." : `By then the log gave no line for ${periodName(month)}.`;
  const unasked = `Pick a time to see ${periodName(month)} as it stood then. Only the events that the log had taken by then count.`;
  return html`<${Table}
    title="Statement"
    tools=${tools}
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

/** A time that is copied from the screen must take in all that was logged during its second. */
const endOfSecond = (wall) => withOffset(wall).replace(/(?=-0[45]:00$)/, ".999");

/** The log's loads and the stored runs, newest first. When others' events were logged is not for a limited token. */
function Moments({ asOf, session, onPick }) {
  const { data: stored } = useData("runs");
  const loads = useData(!session.participants && "loads", {}, { follow: "tell", periods: [""] });
  const moments = [
    ...(stored?.runs ?? []).map((run) => [run.as_of ?? run.stored_at, `the run ${run.name}`]),
    ...(loads.data?.rows ?? []).map((load) => [load.last_logged, `after a load of ${count(load.messages, "event")}`]),
  ].sort(([one], [other]) => Date.parse(other) - Date.parse(one));
  const options = [
    ["", "Pick a load or a run"],
    ...moments.map(([time, what]) => [time, `${exactly(time)} · ${what}`]),
  ];
  return html`<${Select}
    class="roomy"
    aria-label="Loads and runs"
    options=${options}
    value=${moments.some(([time]) => time === asOf) ? asOf : ""}
    onFocus=${() => loads.outdated && loads.update()}
    onChange=${({ target }) => target.value && onPick(target.value)}
  />`;
}
