// Pieces that several views use.

import { there } from "./address.js";
import { h } from "./dom.js";

const bare = (text) => text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");

/** A row's resource as a link to its view, with its name if that says more than its id. */
export function resourceCell({ resource, name }) {
  const extra = name && bare(name) !== bare(resource) ? [" ", h("span", null, name)] : null;
  return h(
    "a.named",
    { href: there("resource", { id: resource }), title: name || resource },
    h("b", null, resource),
    extra,
  );
}

export const tile = (title, value, note, worrying = false) =>
  h(
    "section.card.tile",
    { "aria-label": title },
    h("h2", null, title),
    h(worrying ? "p.big.bad" : "p.big", null, value),
    h("p.note", null, note),
  );

export const card = (title, note, ...children) =>
  h(
    "section.card",
    { "aria-label": title },
    h("header", null, h("div.titled", null, h("h2", null, title), h("span.note", null, note))),
    children,
  );

/** A titled list that stands out, or nothing if it has no items. */
export const listCallout = (kind, title, items) =>
  items.length > 0 &&
  h(
    `div.callout.${kind}`,
    null,
    h("h3", null, title),
    h(
      "ul",
      null,
      items.map((item) => h("li", null, item)),
    ),
  );
