// The boxes that views are made of.

import { classes, html } from "../core/html.js";

/** A titled box. `tools` are controls for its heading, and `end` comes last in it. */
export function Card({ title, note, tools, end, level = "h2", class: style, children }) {
  return html`<section class=${classes("card", style)} aria-label=${title}>
    <header>
      <div class="titled"><${level}>${title}<//><span class="note">${note}</span></div>
      ${tools && html`<div class="tools">${tools}</div>`}${end}
    </header>
    ${children}
  </section>`;
}

/** One large figure. Tiles go side by side in a `<div class="tiles">`. */
export function Tile({ title, note, worrying, children }) {
  return html`<section class="card tile" aria-label=${title}>
    <h2>${title}</h2>
    <p class=${classes("big", worrying && "bad")}>${children}</p>
    <p class="note">${note}</p>
  </section>`;
}

/** A titled list that stands out, or nothing if it has no items. `kind` may be "warning". */
export function ListCallout({ kind, title, items }) {
  if (!items.length) return null;
  return html`<div class=${classes("callout", kind)}>
    <h3>${title}</h3>
    <ul>
      ${items.map((item) => html`<li>${item}</li>`)}
    </ul>
  </div>`;
}

/** What stands in for a reading that has no data: why not, or that it is on its way. */
export function Pending({ of: { error }, children = "Reading…" }) {
  if (!error) return html`<p class="empty pending">${children}</p>`;
  return html`<p class="callout warning" role="alert">
    ${error.message}${error.passing && " The page keeps trying."}
  </p>`;
}

/** For a reading that does not follow changes by itself: says that it is outdated, and offers to read it again. */
export function Outdated({ of: { outdated, update }, action = "Update", children }) {
  if (!outdated) return null;
  return html`<p class="callout warning outdated" role="status">
    <span>${children}</span><button onClick=${update}>${action}</button>
  </p>`;
}
