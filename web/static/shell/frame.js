// The top and the foot of the page.

import { chooseTheme, theme } from "../core/theme.js";
import { signOut } from "../core/token.js";
import { freshness, hourName, html, stamp, there, useStore } from "../kit.js";
import { STATES } from "./notices.js";

export function Header({ views, view, session, now, state }) {
  const other = useStore(theme) === "dark" ? "light" : "dark";
  const switching = `Switch to the ${other} theme`;
  const link = (one) => html`<a href=${there(one.path)} aria-current=${one === view ? "page" : null}>${one.title}</a>`;
  return html`<header class="top">
    <button class="skip" onClick=${() => document.querySelector("main").focus()}>Skip to the content</button>
    <a class="brand" href="./"><img src="static/icon.svg" alt="" width="22" height="22" />Tallywatt</a>
    <nav id="views" aria-label="Views">${views.map(link)}</nav>
    <div class="top-end">
      ${now && html`<span id="clock" class="clock" title="The log's clock">${stamp(now)} · ${hourName(now)}</span>`}
      ${state && html`<${Connection} state=${state} />`}
      <button id="theme" class="quiet" aria-label=${switching} title=${switching} onClick=${() => chooseTheme(other)} />
      ${session?.token && html`<button class="quiet" onClick=${signOut}>Sign out</button>`}
    </div>
  </header>`;
}

/** It does not say "Live" while anything on screen could not be read again. */
function Connection({ state }) {
  const shown = useStore(freshness).problem && state === "live" ? "retrying" : state;
  return html`<span id="connection" role="status" class="pill ${shown}">${STATES[shown][0]}</span>`;
}

export function Footer({ views }) {
  return html`<footer>
    <span class="key">
      ${["final", "provisional", "incomplete"].map((status) => html`<span class="amount ${status}">${status}</span>`)}
    </span>
    <span>Dollars: positive is paid, negative is charged. Times are Eastern.</span>
    <span class="keys"
      ><kbd>/</kbd> search <kbd>[</kbd> <kbd>]</kbd> day <kbd>1</kbd>–<kbd>${views.length}</kbd> view</span
    >
  </footer>`;
}
