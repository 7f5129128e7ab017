// The address holds all that a view shows, so that it can be bookmarked and sent to a colleague.

import { search } from "./api.js";

const SHARED = ["day", "participant", "subaccount"];

export const params = () => Object.fromEntries(new URLSearchParams(location.search));

export const viewName = () => location.pathname.split("/").pop();

/** The present address with some parameters changed, and no explanation open. Null or "" removes one. */
export const here = (changes) => address(viewName(), { ...params(), explain: null, ...changes });

/** Another view, of the same day and participant. */
export function there(view, changes = {}) {
  const given = params();
  return address(view, { ...Object.fromEntries(SHARED.map((name) => [name, given[name]])), ...changes });
}

/** The address that opens the explanation of whatever the statement's filters select. */
export const explaining = (selection) => here({ explain: search(selection) });

function address(view, given) {
  const query = search(Object.fromEntries(Object.entries(given).filter(([, value]) => value)));
  return `./${view}${query && "?"}${query}`;
}

export function go(url, { replace = false } = {}) {
  history[replace ? "replaceState" : "pushState"](null, "", url);
  dispatchEvent(new Event("navigated"));
}

addEventListener("popstate", () => dispatchEvent(new Event("navigated")));
addEventListener("click", (event) => {
  const link = event.target.closest("a[href^='./']");
  if (!link || event.button || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
  event.preventDefault();
  go(link.href);
});
