// Loading files: see what was understood, mend the mapping, confirm, and learn what is still needed.

import {
  Button, FileDrop, ListCallout, Select, count, html, request, save, store, there, upload, useData, useState,
  useStore,
} from "../kit.js";
import { Needs } from "../panels/data-health/needs.js";
import { Loads } from "../panels/load/loads.js";
import { Preview, arrivedIn } from "../panels/load/preview.js";
import { compareReports } from "../panels/resettlement/reconciliation.js";

export const title = "Load";
export const needsPositions = false;

const MOST_BYTES = 23_000_000; // What fits in one request, in base64.

// The files that wait to be confirmed, or else the last load. They are kept while the user looks at other views.
const desk = store({});

export function View({ month, account, session }) {
  const { files, at, done } = useStore(desk);
  async function take(dropped) {
    if (dropped.reduce((bytes, file) => bytes + file.size, 0) > MOST_BYTES)
      throw new Error("These files are over 23 MB together. Drop fewer at a time, zip them, or use tallywatt ingest.");
    desk.set({ files: await Promise.all(dropped.map(upload)), at: Date.now() });
  }
  function finish(loaded, read, reports) {
    if (reports.length) compareReports(reports, account.participant);
    desk.set({ done: { loaded, read, reports } });
  }
  const leaveOut = (name) => desk.set({ at, files: files.filter((file) => file.name !== name) });
  const months = done?.loaded?.months.length ? done.loaded.months : month && [month];
  if (files?.length)
    return html`<${Preview}
      key=${at}
      files=${files}
      onDone=${finish}
      onLeaveOut=${leaveOut}
      onDiscard=${() => desk.set({})}
    />`;
  return html`<section class="stack" aria-label="Load files">
    ${done && html`<${Arrived} ...${done} />`}
    ${
      session.may_write
        ? html`<${FileDrop} title="Drop files or a folder here" folders onFiles=${take}>
            Your spreadsheets, ISO-NE's reports, or zip files of them. Nothing is logged until you confirm.
          <//>`
        : html`<p class="callout">This token is read-only, so it cannot load files or take a load back.</p>`
    }
    ${months && html`<${Needs} periods=${months} account=${account} sayIfNone=${Boolean(done?.loaded)} />`}
    <${Loads} mayWrite=${session.may_write} onTakenBack=${() => desk.set({})} />
    <${Templates} />
  </section>`;
}

function Arrived({ loaded, read, reports }) {
  const given = read.filter((file) => file.events);
  const days = given.flatMap((file) => file.periods).filter((period) => period.length > 7);
  const day = days.sort().at(-1);
  const left = read.filter((file) => file.passed_over).map((file) => `${file.file}: ${file.passed_over}`);
  return html`<section class="callout" aria-label="What arrived">
      <h3>${loaded ? `Logged ${count(loaded.events, "event")}` : "Nothing was logged"}</h3>
      <ul>
        ${given.map((file) => html`<li>${file.file}: ${arrivedIn(file)}</li>`)}
      </ul>
      <p class="bar">
        ${loaded && html`<a href=${there("", day ? { day } : {})}>See the amounts</a>`}
        ${reports.length > 0 && html`<a href=${there("resettlement", { tab: "reports" })}>Compare with the reports</a>`}
      </p>
    </section>
    <${ListCallout} title="Passed over" items=${left} />`;
}

function Templates() {
  const { data } = useData("template", {}, { follow: "never" });
  const [table, setTable] = useState("commitments");
  if (!data) return null;
  const download = async () => save(await request("template", { table }), `${table}.xlsx`);
  return html`<div class="bar">
    <span class="note">No file yet? Start from an empty table.</span>
    <${Select}
      aria-label="Empty table"
      options=${data.tables.map((name) => [name, name])}
      value=${table}
      onChange=${({ target }) => setTable(target.value)}
    />
    <${Button} onClick=${download}>Get the table<//>
  </div>`;
}
