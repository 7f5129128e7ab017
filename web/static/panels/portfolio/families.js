// Which of the optional families of lines are settled, and the control that switches them.

import { Dialog, Field, Form, html, post, readAgain, toast, useData, useState } from "../../kit.js";

export function Families({ session }) {
  const families = useData("families").data?.families;
  const [open, setOpen] = useState(false);
  if (!families) return null;
  const off = families.filter((family) => !family.on).map((family) => family.title.toLowerCase());
  const maySwitch = session.may_write && !session.participants;
  if (!off.length && !maySwitch) return null;
  return html`<p class="note" role="note" aria-label="Families">
      ${off.length ? `Switched off, and in no total: ${off.join(", ")}.` : "Every family of lines is settled."}
      ${" "}${maySwitch && html`<button class="link" onClick=${() => setOpen(true)}>Choose families</button>`}
    </p>
    ${open && html`<${Choice} families=${families} onClose=${() => setOpen(false)} />`}`;
}

function Choice({ families, onClose }) {
  async function save(ticked) {
    const changed = (on) => families.filter((one) => one.on !== on && one.name in ticked === on).map((one) => one.name);
    await post("families", {}, { on: changed(true), off: changed(false) });
    onClose();
    readAgain();
    toast("Saved in the log.");
  }
  const box = ({ name, title, on }) =>
    html`<${Field} type="checkbox" label=${title} name=${name} defaultChecked=${on} />`;
  const cancel = html`<button type="button" onClick=${onClose}>Cancel</button>`;
  return html`<${Dialog} title="Families of lines" onClose=${onClose}>
    <h2>Families of lines</h2>
    <p class="note">A choice holds for every day and every user. Stored runs keep the families that they had.</p>
    <${Form} class="form" submit="Save" buttons=${cancel} onSubmit=${save}>${families.map(box)}<//>
  <//>`;
}
