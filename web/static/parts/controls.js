// Controls that write to the address.

import { address, go, here } from "../core/address.js";
import { classes, html, useLayoutEffect, useRef } from "../core/html.js";
import { useStore } from "../core/store.js";

const TYPING_MS = 120;

/** Sets the parameter `search`, and always shows the words that are in force. */
export function SearchBox({ label }) {
  const now = useStore(address);
  const input = useRef(null);
  const timer = useRef(null);
  useLayoutEffect(() => {
    const words = now.given.search ?? "";
    if (!timer.current && input.current.value.trim() !== words) input.current.value = words;
  }, [now]);
  useLayoutEffect(() => () => clearTimeout(timer.current), []);
  function typed({ target }) {
    clearTimeout(timer.current);
    timer.current = setTimeout(() => {
      timer.current = null;
      go(here({ search: target.value.trim(), offset: null }), { replace: true });
    }, TYPING_MS);
  }
  return html`<input
    type="search"
    ref=${input}
    placeholder=${label}
    aria-label=${label}
    maxlength="200"
    onInput=${typed}
  />`;
}

/** Links that set the parameter `name`. `options` are [value, label], and `clears` lists parameters that they drop. */
export function Choices({ label, name, current, options, clears = [], raised }) {
  const cleared = Object.fromEntries(["offset", ...clears].map((one) => [one, null]));
  const link = ([value, text]) =>
    html`<a href=${here({ [name]: value, ...cleared })} aria-current=${value === current ? "true" : null}>${text}</a>`;
  return html`<nav class=${classes("choices", raised && "raised")} aria-label=${label}>${options.map(link)}</nav>`;
}
