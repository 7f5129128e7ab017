// The loads that were made on this page, each of which can be taken back.

import {
  Button, Dialog, Form, Table, count, html, post, readAgain, stamp, toast, useData, useState,
} from "../../kit.js";

const MOST_FILES_NAMED = 4;

function filesOf({ files }) {
  const more = files.length - MOST_FILES_NAMED;
  return files.slice(0, MOST_FILES_NAMED).join(", ") + (more > 0 ? ` and ${more} more` : "");
}

export function Loads({ mayWrite, onTakenBack }) {
  const { data } = useData("uploads");
  const [chosen, choose] = useState(null);
  if (!data?.rows.length) return null;
  async function takeBack() {
    await post("uploads/take-back", {}, { id: chosen.id });
    choose(null);
    onTakenBack();
    readAgain();
    toast("The load is taken back.");
  }
  const action = (load) =>
    load.taken_back_at
      ? `Taken back ${stamp(load.taken_back_at)}`
      : mayWrite && html`<${Button} onClick=${() => choose(load)}>Take back<//>`;
  const columns = [
    { key: "logged_at", label: "Loaded", style: "wraps", cell: (load) => stamp(load.logged_at) },
    { key: "files", label: "Files", style: "prose", value: (load) => load.files.join(", "), cell: filesOf },
    { key: "events", label: "Events", numeric: true, style: "wide-only" },
    { key: "taken_back_at", label: "Action", style: "wraps", sort: false, cell: action },
  ];
  return html`<${Table} title="Earlier loads" file="loads" pageRows=${10} columns=${columns} rows=${data.rows} /> ${
      chosen &&
      html`<${Dialog} title="Take the load back" onClose=${() => choose(null)}>
        <${Form}
          class="form"
          submit="Take it back"
          buttons=${html`<${Button} onClick=${() => choose(null)}>Cancel<//>`}
          onSubmit=${takeBack}
        >
          <h2>Take back ${count(chosen.events, "event")}?</h2>
          <p>${filesOf(chosen)}</p>
          <p class="note">
            What only this load set is retracted, and what it replaced is restored. Values that were loaded since stay.
          </p>
        <//>
      <//>`
    }`;
}
