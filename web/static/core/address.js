// The address holds all that a view shows, so that it can be bookmarked and sent to a colleague.

import { search } from "./api.js";
import { store } from "./store.js";

const SHARED = ["day", "participant", "subaccount"];

const read = () => ({
  view: location.pathname.split("/").pop(),
  given: Object.fromEntries(new URLSearchParams(location.search)),
});

/** The view's name, and the parameters that the address gives it. */
export const address = store(read());

export const params = () => address.get().given;

/** The present address with some parameters changed, and no explanation open. Null or "" removes one. */
export const here = (changes) => link(address.get().view, { ...params(), explain: null, ...changes });

/** Another view, of the same day and participant. */
export function there(view, changes = {}) {
  const given = params();
  return link(view, { ...Object.fromEntries(SHARED.map((name) => [name, given[name]])), ...changes });
}

/** The address that opens the explanation of whatever the statement's filters select. */
export const explaining = (selection) => here({ explain: search(selection) });

/** The filters that select one line of a statement. */
export const keyOf = ({ participant, resource, line, period, subaccount }) => ({
  participant,
  resource,
  line,
  period,
  subaccount,
});

function link(view, given) {
  const query = search(Object.fromEntries(Object.entries(given).filter(([, value]) => value)));
  return `./${view}${query && "?"}${query}`;
}

export function go(url, { replace = false } = {}) {
  history[replace ? "replaceState" : "pushState"](null, "", url);
  address.set(read());
}

addEventListener("popstate", () => address.set(read()));
addEventListener("click", (event) => {
  const anchor = event.target.closest("a[href^='./']");
  if (!anchor || event.button || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
  event.preventDefault();
  go(anchor.href);
});
