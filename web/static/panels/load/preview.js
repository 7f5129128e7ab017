// What some files would do if they were loaded. Nothing here is logged until the user confirms.

import {
  Button, LINE_COLUMNS, Pending, Table, amountColumn, count, figure, html, post, readAgain, save, useReading,
  useState, weakest, words,
} from "../../kit.js";
import { Understood } from "./understood.js";

const MOST_TABLES_SHOWN = 30;
const OUTCOMES = {
  new: "new",
  replaced: "replacing what the log holds",
  unchanged: "already in the log",
  outranked: "older than the log's, so without effect",
  conflict: "in conflict with another",
};

const holds = (upload, file) => file.file === upload.name || file.file.startsWith(`${upload.name}/`);

/** The commands share these messages. Their advice is to use a command, where the page has controls. */
const forThePage = (text) => text.replace(/; (see )?`tallywatt template.*/, "");

/** What a file gives, for whom and when. */
export function arrivedIn({ types, subjects, subject_count: all, periods }) {
  const more = all > subjects.length ? ` and ${figure(all - subjects.length)} more` : "";
  return [types.map(words).join(", "), subjects.join(", ") + more, periods.join(" to ")].filter(Boolean).join(" · ");
}

export function Preview({ files, onDone, onLeaveOut, onDiscard }) {
  const [mended, setMended] = useState({}); // A mapping for each pattern of names.
  const body = { files, mapping: { format: 1, files: mended } };
  const question = [files.map((file) => file.name), mended];
  const reading = useReading((signal) => post("uploads/preview", {}, body, signal), question, { follow: "never" });
  const discard = html`<${Button} onClick=${onDiscard}>Discard<//>`;
  if (!reading.data || reading.error)
    return html`<${Pending} of=${reading}>Reading the files…<//>
      <div class="bar">${discard}</div>`;

  const { files: read, facts, clashes } = reading.data;
  const reports = files.filter((upload) => read.some((file) => file.report && holds(upload, file)));
  const problems = read.filter((file) => file.problem).length;
  const events = read.reduce((total, file) => total + file.events, 0);
  const ready = !problems && !reading.busy && (events > 0 || reports.length > 0);
  async function confirm() {
    onDone(events ? await post("uploads", {}, body) : null, read, reports);
    readAgain();
  }
  const keep = () => save(new Response(JSON.stringify(body.mapping, null, 2)), "mapping.json");
  const counted = Object.keys(OUTCOMES).flatMap((name) =>
    facts[name] ? `${figure(facts[name])} ${OUTCOMES[name]}` : [],
  );
  const tabled = read.filter((file) => file.tables.length || file.problem);
  const mendable = [...tabled.filter((file) => !file.events), ...tabled.filter((file) => file.events)];
  return html`
    <section
      class=${problems ? "callout warning verdict-bar" : "callout verdict-bar"}
      aria-label="What it would change"
    >
      <p role="status">
        <b>${problems ? `${count(problems, "file")} must be mended or left out.` : "Nothing is logged yet."}</b>
        ${counted.length > 0 && `Values: ${counted.join("; ")}.`}
      </p>
      <div class="bar">
        ${Object.keys(mended).length > 0 && html`<${Button} onClick=${keep}>Save the mapping<//>`} ${discard}
        <${Button} class="primary" disabled=${!ready} onClick=${confirm}>Confirm<//>
      </div>
    </section>
    <${Table}
      title="Files"
      file="files"
      columns=${fileColumns(files, onLeaveOut)}
      rows=${read}
      rowKey=${(row) => row.file}
    />
    ${
      clashes.length > 0 &&
      html`<${Table}
        title="Values that differ from the log's"
        note=${clashes.length === 100 && "The first 100"}
        file="differing"
        pageRows=${10}
        columns=${CLASH_COLUMNS}
        rows=${clashes}
        rowKey=${(row) => row.fact}
      />`
    }
    ${!problems && (facts.new > 0 || facts.replaced > 0) && html`<${Effect} body=${body} question=${question} />`}
    ${mendable.slice(0, MOST_TABLES_SHOWN).map((file) => html`<${Understood} key=${file.file} file=${file} mended=${mended} onMend=${setMended} />`)}
  `;
}

function verdict(file) {
  if (file.problem) return `Cannot be loaded: ${forThePage(file.problem)}`;
  if (file.passed_over) return `Passed over: ${forThePage(file.passed_over)}`;
  return [arrivedIn(file), file.report && "Amounts to compare"].filter(Boolean).join(" · ") || "It holds nothing";
}

const fileColumns = (uploads, leaveOut) => [
  { key: "file", label: "File", style: "prose" },
  {
    key: "read_as",
    label: "Read as",
    style: "prose",
    value: verdict,
    cell: (file) =>
      html`<span class=${file.problem ? "problem" : file.passed_over && "muted"}>${verdict(file)}</span>
        ${file.notes.map((note) => html`<div class="note">${note}</div>`)}`,
  },
  { key: "events", label: "Events", numeric: true, style: "wide-only" },
  {
    key: "action",
    label: "Action",
    sort: false,
    exported: false,
    cell(file) {
      // A file in a zip archive can be left out only with the archive, which is offered where that is the way on.
      const { name } = uploads.find((upload) => holds(upload, file)) ?? {};
      const label = name === file.file ? "Leave out" : file.problem && "Leave out the zip";
      return (
        label &&
        html`<${Button} class="quiet" aria-label=${`${label} ${name}`} onClick=${() => leaveOut(name)}>${label}<//>`
      );
    },
  },
];

const CLASH_COLUMNS = [
  { key: "fact", label: "Value", style: "prose" },
  { key: "logged", label: "In the log", style: "prose" },
  { key: "given", label: "In the file", style: "prose" },
  { key: "outcome", label: "It would be", style: "prose", value: (row) => OUTCOMES[row.outcome] },
];

const side = (key, label) =>
  amountColumn(key, label, (row) => ({ amount: row[key], status: row[`status_${key}`] }), null);
const change = (row) => ({ amount: row.change, status: weakest([row.status_before, row.status_after]) });
const EFFECT_COLUMNS = [
  ...LINE_COLUMNS,
  side("before", "Before"),
  side("after", "After"),
  amountColumn("change", "Change", change, null, { style: "strong" }),
];

/** It replays the log, so it is read only on request. */
function Effect({ body, question }) {
  const [asked, setAsked] = useState(false);
  const reading = useReading(asked && ((signal) => post("uploads/effect", {}, body, signal)), question, {
    follow: "never",
  });
  if (!asked)
    return html`<div class="bar">
      <${Button} onClick=${() => setAsked(true)}>Show the amounts that would change<//>
    </div>`;
  if (!reading.data || reading.busy || reading.error) return html`<${Pending} of=${reading}>Settling…<//>`;
  return html`<${Table}
    title="Amounts that would change"
    file="would-change"
    pageRows=${10}
    empty="No amount would change."
    columns=${EFFECT_COLUMNS}
    rows=${reading.data.rows}
  />`;
}
