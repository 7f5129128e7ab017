// A line's working, as steps that open.

import { figure, html, isZero, money, useState } from "../../kit.js";
import { Figures } from "./figures.js";

const MOST_OPENED_PARTS = 3;

const shown = (value) => value !== undefined && (/\.\d\d$/.test(value) ? money(value) : figure(value, 0, 6));

/** A row that opens. Its contents are drawn only then, since a day has thousands of cells. */
export function Opening({ line, opened = false, children }) {
  const [open, setOpen] = useState(opened);
  return html`<details class="step" open=${open} onToggle=${(event) => setOpen(event.target.open)}>
    <summary class="line">${line}</summary>
    ${open && html`<div class="inner">${children}</div>`}
  </details>`;
}

/** The parts that earned the amount start open, if they are few. */
export function Step({ label, value, section, formula, parts = [], inputs = [], table, file, opened }) {
  const line = html`<span class="label">${label}${section && html`<span class="section">${section}</span>`}</span>
    <b>${shown(value)}</b>`;
  const said = formula && html`<p class="formula">${formula}</p>`;
  if (!parts.length && !inputs.length && !table)
    return html`<div class="step">
      <div class="line">${line}</div>
      ${said}
    </div>`;
  const counts = (part) => !isZero(part.value ?? "0");
  const few = parts.filter(counts).length <= MOST_OPENED_PARTS;
  const sum = html`<div class="step sum">
    <div class="line"><span class="label">Total</span><b>${shown(value)}</b></div>
  </div>`;
  return html`<${Opening} line=${line} opened=${opened}>
    ${said}
    ${
      parts.length > 0 &&
      html`<p class="among">Adds up from</p>
        <div class="parts">
          ${parts.map((part) => html`<${Step} ...${part} file=${file} opened=${few && counts(part)} />`)}
        </div>
        ${parts.length > 1 && sum}`
    }
    ${
      inputs.length > 0 &&
      html`<p class="among">Uses</p>
        ${inputs.map((used) => html`<${Step} ...${used} file=${file} />`)}`
    }
    ${table && html`<${Figures} table=${table} label=${label} file=${file} />`}
  <//>`;
}
