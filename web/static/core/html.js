// Markup, by Preact and htm. What is put into a template becomes text or a property, so users' text stays text.

import htm from "../vendor/htm/htm.js";
import { h } from "../vendor/preact/preact.js";

export { createContext, render } from "../vendor/preact/preact.js";
export * from "../vendor/preact/hooks.js";

const build = htm.bind(h);
const respaced = new WeakMap(); // htm parses a template once, and knows it again by the identity of its strings.

/** As in HTML, a line break counts as a space. htm alone would drop it, and run the words on either side together. */
export function html(strings, ...values) {
  if (!respaced.has(strings)) {
    const spaced = strings.map((text) => text.replace(/\s*\n\s*/g, " "));
    spaced.unshift(spaced.shift().trimStart());
    spaced.push(spaced.pop().trimEnd());
    respaced.set(strings, spaced);
  }
  return build(respaced.get(strings), ...values);
}

/** A `class` attribute from names, of which those that are false or empty are left out. */
export const classes = (...names) => names.filter(Boolean).join(" ");
