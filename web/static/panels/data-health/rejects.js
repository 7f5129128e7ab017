// Rejected events, to fix and resend or to dismiss.

import {
  Button, Dialog, Form, Table, figure, html, post, readAgain, request, stamp, toast, useState,
} from "../../kit.js";

async function dismiss(reject) {
  await post("rejects/dismiss", {}, { ids: [reject.id] });
  readAgain();
}

export function Rejects({ rows, total, mayWrite }) {
  const [edited, setEdited] = useState(null);
  const message = ({ text }) => html`<code class="clipped" title=${text.slice(0, 1000)}>${text.slice(0, 200)}</code>`;
  const remedies = (row) =>
    html`<span class="actions">
      <button class="link" onClick=${() => setEdited(row)}>Fix and resend</button>
      <${Button} class="link" onClick=${() => dismiss(row)}>Dismiss<//>
    </span>`;
  const columns = [
    { key: "id", hidden: true },
    { key: "logged_at", label: "Logged", style: "wide-only", cell: (row) => stamp(row.logged_at) },
    { key: "reason", label: "Reason", style: "prose" },
    { key: "text", label: "Message", style: "wide-only", cell: message },
    { key: "remedies", exported: false, hidden: !mayWrite, cell: remedies },
  ];
  return html`
    <${Table}
      title="Rejected events"
      pageRows=${10}
      columns=${columns}
      rows=${rows}
      file="rejects"
      note=${total > rows.length && `the newest ${figure(rows.length)} of ${figure(total)}`}
      empty="No rejected event needs attention."
    />
    ${edited && html`<${Editor} reject=${edited} onClose=${() => setEdited(null)} />`}
  `;
}

/** Sends the text as it was typed, so that no number passes through a float. */
function Editor({ reject, onClose }) {
  async function send({ text }) {
    const body = text.replace(/\r?\n/g, " ").trim();
    if (!body) throw new Error("There is nothing to send.");
    // Lifting checks the event, so that a second mistake is not logged too.
    await request("events/lift", {}, { body }).catch((error) => {
      throw new Error(error.message.replace(/^line 1: /, ""));
    });
    await request("events", {}, { body });
    await dismiss(reject);
    onClose();
    toast("The event is logged, and the reject is dismissed.");
  }
  const cut = "This is not the message as it was sent: it was too long to show, or was not text.";
  return html`<${Dialog} title="Fix and resend" onClose=${onClose}>
    <${Form} class="form" submit="Resend" onSubmit=${send} buttons=${html`<${Button} onClick=${onClose}>Cancel<//>`}>
      <h2>Fix and resend</h2>
      <p class="problem">${reject.reason}</p>
      ${!reject.whole && html`<p class="note">${cut}</p>`}
      <textarea name="text" aria-label="Event" spellcheck=${false} required defaultValue=${reject.text} />
    <//>
  <//>`;
}
