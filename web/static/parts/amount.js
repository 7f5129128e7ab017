// Dollars on screen.

import { explaining } from "../core/address.js";
import { isZero, money } from "../core/format.js";
import { classes, html } from "../core/html.js";

/** `of` is {amount, status}. With `explains`, the statement's filters that select it, it opens its explanation. */
export function Amount({ of, explains, sign }) {
  if (of?.amount === undefined || of.amount === null) return html`<span class="amount none">–</span>`;
  const style = classes("amount", of.status, isZero(of.amount) && "zero");
  // A zero that stands only for want of an input would read as "nothing is owed".
  const text = of.status === "incomplete" && isZero(of.amount) ? "unknown" : money(of.amount, sign);
  const label = `${text}, ${of.status}`;
  return explains
    ? html`<a class=${style} title=${of.status} aria-label=${label} href=${explaining(explains)}>${text}</a>`
    : html`<span class=${style} title=${of.status} aria-label=${label} role="img">${text}</span>`;
}
