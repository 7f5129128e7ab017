// Rejected events, to fix and resend, to dismiss, or to put back.

import { Button, Table, count, figure, html, post, readAgain, stamp, useData, useState } from "../../kit.js";
import { Editor } from "./resend.js";

export const MOST_REJECTS = 500;

async function dismiss(ids, undo = false) {
  await post("rejects/dismiss", {}, { ids, undo });
  readAgain();
}

const message = ({ text }) => html`<code class="clipped" title=${text.slice(0, 1000)}>${text.slice(0, 200)}</code>`;
const COLUMNS = [
  { key: "id", hidden: true },
  { key: "logged_at", label: "Logged", style: "wide-only", cell: (row) => stamp(row.logged_at) },
  { key: "reason", label: "Reason", style: "prose" },
  { key: "text", label: "Message", style: "wide-only", cell: message },
];
const newest = (rows, total) => total > rows.length && `the newest ${figure(rows.length)} of ${figure(total)}`;

export function Rejects({ rows, total, dismissed, mayWrite }) {
  const [edited, setEdited] = useState(null);
  const [ticked, setTicked] = useState([]);
  const [last, setLast] = useState([]);
  const [showsDismissed, setShowsDismissed] = useState(false);
  const listed = rows.map((row) => row.id);
  const chosen = listed.filter((id) => ticked.includes(id));

  async function remove(ids) {
    await dismiss(ids);
    setLast(ids);
    setTicked((before) => before.filter((id) => !ids.includes(id)));
  }
  const undo = () => dismiss(last, true).then(() => setLast([]));
  const tick = ({ id, reason }) =>
    html`<input
      type="checkbox"
      aria-label=${`Select: ${reason}`}
      checked=${chosen.includes(id)}
      onChange=${({ target }) => setTicked(target.checked ? [...chosen, id] : chosen.filter((other) => other !== id))}
    />`;
  const remedies = (row) =>
    html`<span class="actions">
      <button class="link" onClick=${() => setEdited(row)}>Fix and resend</button>
      <${Button} class="link" onClick=${() => remove([row.id])}>Dismiss<//>
    </span>`;
  const columns = [
    { key: "tick", exported: false, hidden: !mayWrite, cell: tick },
    ...COLUMNS,
    { key: "remedies", exported: false, hidden: !mayWrite, cell: remedies },
  ];
  const all = chosen.length === rows.length;
  const selector = html`<button onClick=${() => setTicked(all ? [] : listed)}>
    ${all ? "Select none" : `Select all ${figure(rows.length)}`}
  </button>`;
  const tools = html`
    ${last.length > 0 && html`<${Button} onClick=${undo}>Undo dismissing ${count(last.length, "event")}<//>`}
    ${chosen.length > 0 && html`<${Button} onClick=${() => remove(chosen)}>Dismiss ${figure(chosen.length)} selected<//>`}
    ${mayWrite && rows.length > 1 && selector}
    ${
      dismissed > 0 &&
      html`<button onClick=${() => setShowsDismissed(!showsDismissed)}>
        ${showsDismissed ? "Hide" : "Show"} ${figure(dismissed)} dismissed
      </button>`
    }
  `;
  return html`
    <${Table}
      title="Rejected events"
      pageRows=${10}
      columns=${columns}
      rows=${rows}
      tools=${tools}
      file="rejects"
      note=${newest(rows, total)}
      empty="No rejected event needs attention."
    />
    ${showsDismissed && dismissed > 0 && html`<${Dismissed} mayWrite=${mayWrite} />`}
    ${edited && html`<${Editor} reject=${edited} onSent=${() => dismiss([edited.id])} onClose=${() => setEdited(null)} />`}
  `;
}

function Dismissed({ mayWrite }) {
  const { data } = useData("rejects", { dismissed: true, limit: MOST_REJECTS }, { everyMs: 5000 });
  const restore = (row) => html`<${Button} class="link" onClick=${() => dismiss([row.id], true)}>Put back<//>`;
  return (
    data &&
    html`<${Table}
      title="Dismissed events"
      pageRows=${10}
      columns=${[...COLUMNS, { key: "restore", exported: false, hidden: !mayWrite, cell: restore }]}
      rows=${data.rows}
      file="dismissed"
      note=${newest(data.rows, data.total)}
    />`
  );
}
