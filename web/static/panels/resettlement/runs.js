// The stored runs, and the lines that differ between two of them, or between one and the log now.

import {
  Button, Form, Outdated, Pending, Select, Table, count, figure, get, go, here, html, periodName, post, readAgain,
  stamp, toast, useData, useReading,
} from "../../kit.js";
import { differenceColumns } from "./differences.js";

const NAME_PATTERN = "[A-Za-z0-9][A-Za-z0-9._\\-]{0,63}";

export function Runs({ given: { before, after }, account, session, month }) {
  const listing = useData("runs");
  const runs = listing.data?.runs.toReversed();
  const query = { before, after, ...account };
  const compare = async (signal) => ({ at: Date.now(), ...(await get("compare", query, signal)) });
  const periods = runs?.find((run) => run.name === before)?.periods ?? [""];
  const comparison = useReading(before && compare, query, { follow: after ? "never" : "tell", periods });
  if (!runs) return html`<${Pending} of=${listing} />`;

  function ask(asked) {
    if (asked.before === before && (asked.after || undefined) === after) comparison.update();
    else go(here(asked));
  }
  const mayStore = session.may_write && !session.participants;
  return html`
    <${Table}
      title="Stored runs"
      pageRows=${8}
      file="runs"
      columns=${runColumns(session, ask)}
      rows=${runs}
      tools=${mayStore && html`<${Store} month=${month} />`}
      empty="No run is stored. A run freezes a statement, so that later corrections show as differences."
    />
    ${runs.length > 0 && html`<${Differences} ...${{ runs, before, after, comparison, ask }} />`}
  `;
}

function Store({ month }) {
  async function store({ name }, form) {
    await post("runs", {}, { name, periods: [month] });
    form.reset();
    toast(`The run ${name} is stored.`);
    readAgain();
  }
  return html`<${Form} submit=${`Store a run of ${periodName(month)}`} onSubmit=${store}>
    <input
      name="name"
      aria-label="Name of the new run"
      required
      pattern=${NAME_PATTERN}
      placeholder=${`${month}-initial`}
      title="Letters, digits, dots, hyphens and underscores"
    />
  <//>`;
}

async function verify({ name }) {
  const { verified } = await get(`runs/${encodeURIComponent(name)}/verify`);
  toast(`A replay ${verified ? "gives" : "no longer gives"} the amounts of ${name}.`);
}

function runColumns({ participants }, ask) {
  const links = (run) =>
    html`<span class="actions">
      <a href=${here({ tab: "past", run: run.name, as_of: null })}>Lines</a>
      <button class="link" onClick=${() => ask({ before: run.name, after: null })}>Changes since</button>
      <${Button} class="link" onClick=${() => verify(run)}>Verify<//>
    </span>`;
  const counted = (key, label) => ({ key, label, numeric: true, style: "wide-only", cell: (run) => figure(run[key]) });
  return [
    { key: "name", label: "Run", style: "pinned strong" },
    { key: "periods", label: "Periods", style: "wide-only", value: (run) => run.periods.join(", ") },
    { key: "stored_at", label: "Stored", style: "wraps", cell: (run) => stamp(run.stored_at, { seconds: true }) },
    { key: "now", label: "The log's clock then", style: "wide-only", cell: (run) => (run.now ? stamp(run.now) : "–") },
    ...(participants ? [] : [counted("line_count", "Lines"), counted("incomplete_count", "Incomplete")]),
    { key: "links", exported: false, cell: links },
  ];
}

function Differences({ runs, before, after, comparison, ask }) {
  const names = runs.map(({ name }) => [name, name]);
  const form = html`<${Form} key=${`${before} ${after} ${runs.length}`} submit="Compare" onSubmit=${ask}>
    <${Select} name="before" aria-label="Before" options=${names} defaultValue=${before ?? runs[0].name} />
    <span class="muted">to</span>
    <${Select} name="after" aria-label="After" options=${[["", "The log now"], ...names]} defaultValue=${after ?? ""} />
  <//>`;
  const found = comparison.busy ? null : comparison.data;
  const rows = found?.differences.toSorted((one, other) => Math.abs(other.change) - Math.abs(one.change)) ?? [];
  const until = found && (after ?? `the log at ${stamp(found.at, { seconds: true })}`);
  const waiting = before
    ? (comparison.error?.message ?? "Replaying the log…")
    : "Compare a run with a later one, or with the log as it is now.";
  return html`<${Table}
    title="Differences"
    tools=${form}
    columns=${differenceColumns(before, after)}
    rows=${rows}
    totals
    note=${found && `${count(rows.length, "line")}, from ${before} to ${until}`}
    empty=${found ? "No line differs." : waiting}
    file=${`differences-${before}-${after ?? "now"}`}
  >
    <${Outdated} of=${comparison} action="Compare again">Amounts have changed since this comparison was made.<//>
  <//>`;
}
