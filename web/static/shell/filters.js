// The day, participant and subaccount, which all views share.

import { Select, dayPlus, go, here, html, params, useLayoutEffect, useRef } from "../kit.js";

const goTo = (day) => go(here({ day, offset: null, at: null, from: null, to: null }));

/** The address may be ahead of the day on show, when keys are pressed quickly. */
export const stepDay = (shown, days) => goTo(dayPlus(params().day ?? shown, days));

export function Filters({ overview: { day, today, accounts }, given }) {
  const { participant = "", subaccount = "" } = given;
  const own = Object.entries(accounts).filter(([name]) => !participant || name === participant);
  const subaccounts = [...new Set(own.flatMap(([, names]) => names))].sort();
  const choice = (label, all, names, value, changes) =>
    html`<${Select}
      aria-label=${label}
      value=${value}
      options=${[["", all], ...names.map((name) => [name, name])]}
      onChange=${({ target }) => go(here({ ...changes(target.value), offset: null }))}
    />`;
  const ofHolders = !given.id; // A resource's view shows all of its owners.
  return html`<div class="filters">
    ${
      ofHolders &&
      choice("Participant", "All participants", Object.keys(accounts), participant, (name) => ({
        participant: name,
        subaccount: null,
      }))
    }
    ${
      ofHolders &&
      (subaccounts.length > 0 || subaccount) &&
      choice("Subaccount", "All subaccounts", subaccounts, subaccount, (name) => ({ subaccount: name }))
    }
    <span class="joined">
      <button aria-label="Previous day" onClick=${() => stepDay(day, -1)}>‹</button>
      <${DayInput} day=${day} />
      <button aria-label="Next day" onClick=${() => stepDay(day, 1)}>›</button>
    </span>
    <button disabled=${!given.day} onClick=${() => goTo(null)}>${today ? "Today" : "Latest"}</button>
  </div>`;
}

/** Its value is set only when the day changes, so that a live update does not undo a date that is being typed. */
function DayInput({ day }) {
  const input = useRef(null);
  useLayoutEffect(() => {
    if (input.current.value !== day) input.current.value = day;
  }, [day]);
  const changed = ({ target }) => target.value && target.validity.valid && goTo(target.value);
  return html`<input
    type="date"
    ref=${input}
    aria-label="Operating Day"
    min="2000-01-01"
    max="2099-12-31"
    onChange=${changed}
  />`;
}
