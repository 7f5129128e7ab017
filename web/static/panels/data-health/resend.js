// Mending a rejected event. It is sent as it was typed, so that no number passes through a float.

import { Button, Dialog, Form, html, request, toast, useRef, useState } from "../../kit.js";

const REVISION = /("revision"\s*:\s*)(\d+)/;
const OUTRANKED = "The log holds another value for this, at the same revision or a higher one.";

/** What to add to the event's revision for it to count. This checks the event too, without logging it. */
async function revisionLift(body) {
  const reply = await request("events/lift", {}, { body }).catch((error) => {
    throw new Error(error.message.replace(/^line 1: /, ""));
  });
  return (await reply.json()).revision_lift;
}

const lifted = (text, lift) =>
  REVISION.test(text)
    ? text.replace(REVISION, (_, name, revision) => `${name}${Number(revision) + lift}`)
    : text.replace("{", `{"revision": ${lift}, `);

export function Editor({ reject, onSent, onClose }) {
  const [lift, setLift] = useState(0);
  const typed = useRef(null);

  async function mustCount(body, outcome) {
    const needed = await revisionLift(body);
    setLift(needed);
    if (needed) throw new Error(`${OUTRANKED} ${outcome}`);
  }
  async function send({ text }) {
    const body = text.replace(/\r?\n/g, " ").trim();
    if (!body) throw new Error("There is nothing to send.");
    await mustCount(body, "Your fix would lose or make a conflict, so nothing was sent.");
    const { rejections } = await (await request("events", {}, { body })).json();
    if (rejections.length) throw new Error(rejections[0].reason);
    await mustCount(body, "It arrived just now. Your fix is logged, but loses or is in conflict.");
    await onSent();
    onClose();
    toast("The event is logged, and the reject is dismissed.");
  }
  function replace() {
    typed.current.value = lifted(typed.current.value, lift);
    typed.current.form.requestSubmit();
  }

  const cut = "This is not the message as it was sent: it was too long to show, or was not text.";
  const buttons = html`<${Button} onClick=${onClose}>Cancel<//>
    ${lift > 0 && html`<${Button} onClick=${replace}>Replace the log's value<//>`}`;
  return html`<${Dialog} title="Fix and resend" onClose=${onClose}>
    <${Form} class="form" submit="Resend" onSubmit=${send} buttons=${buttons}>
      <h2>Fix and resend</h2>
      <p class="problem">${reject.reason}</p>
      ${!reject.whole && html`<p class="note">${cut}</p>`}
      <textarea
        name="text"
        aria-label="Event"
        ref=${typed}
        spellcheck=${false}
        required
        defaultValue=${reject.text}
        onInput=${() => setLift(0)}
      />
    <//>
  <//>`;
}
