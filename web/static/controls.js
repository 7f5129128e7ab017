// Controls that write to the address.

import { go, here, params } from "./address.js";
import { h, patch } from "./dom.js";
import { dayPlus } from "./format.js";

export function searchBox(placeholder) {
  let timer;
  const apply = () => input.isConnected && go(here({ search: input.value.trim(), offset: null }), { replace: true });
  const oninput = () => {
    clearTimeout(timer);
    timer = setTimeout(apply, 120);
  };
  const input = h("input", {
    type: "search",
    placeholder,
    "aria-label": placeholder,
    maxlength: 200,
    value: params().search,
    oninput,
  });
  addEventListener("popstate", function restore() {
    if (input.isConnected) input.value = params().search ?? "";
    else removeEventListener("popstate", restore);
  });
  return input;
}

/** Links of which one is current. `options` are [value, label], and `reset` lists parameters that a choice clears. */
export function choices(name, current, options, reset = {}) {
  const link = ([value, label]) =>
    h(
      "a",
      { href: here({ [name]: value, offset: null, ...reset }), "aria-current": value === current && "true" },
      label,
    );
  return options.map(link);
}

export function fillSelect(select, options, current) {
  const listed = options.some(([value]) => value === current) ? options : [...options, [current, current]];
  patch(
    select,
    listed.map(([value, label]) => h("option", { value }, label)),
  );
  if (select.value !== current) select.value = current;
}

/** The day, participant and subaccount, which all views share. */
export class Filters {
  #day;

  constructor() {
    const pick = (name, more) => (event) => go(here({ [name]: event.target.value, offset: null, ...more }));
    const onchange = (event) => event.target.value && event.target.validity.valid && this.#goTo(event.target.value);
    this.date = h("input", {
      type: "date",
      "aria-label": "Operating Day",
      min: "2000-01-01",
      max: "2099-12-31",
      onchange,
    });
    this.latest = h("button", { onclick: () => this.#goTo(null) });
    this.participant = h("select", {
      "aria-label": "Participant",
      onchange: pick("participant", { subaccount: null }),
    });
    this.subaccount = h("select", { "aria-label": "Subaccount", onchange: pick("subaccount") });
    const step = (label, text, days) => h("button", { "aria-label": label, onclick: () => this.step(days) }, text);
    const days = h("span.joined", null, step("Previous day", "‹", -1), this.date, step("Next day", "›", 1));
    this.element = h("div.filters", { hidden: true }, this.participant, this.subaccount, days, this.latest);
  }

  step(days) {
    if (this.#day) this.#goTo(dayPlus(this.#day, days));
  }

  #goTo(day) {
    go(here({ day, offset: null, at: null, from: null, to: null }));
  }

  show({ day, today, accounts }) {
    const { participant = "", subaccount = "", day: chosen, id: resource } = params();
    this.element.hidden = !day;
    if (day !== this.#day) this.date.value = this.#day = day;
    this.latest.textContent = today ? "Today" : "Latest";
    this.latest.disabled = !chosen;
    const named = (names) => names.map((name) => [name, name]);
    const own = Object.entries(accounts).filter(([name]) => !participant || name === participant);
    const subaccounts = [...new Set(own.flatMap(([, names]) => names))].sort();
    fillSelect(this.participant, [["", "All participants"], ...named(Object.keys(accounts))], participant);
    fillSelect(this.subaccount, [["", "All subaccounts"], ...named(subaccounts)], subaccount);
    this.participant.hidden = Boolean(resource); // A resource's view shows all of its owners.
    this.subaccount.hidden = this.participant.hidden || !(subaccounts.length || subaccount);
  }
}
