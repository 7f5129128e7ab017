// Setting what stands in for the balancing ratio until ISO-NE publishes it.

import { Card, Field, Form, html, isDecimal, periodName, post, readAgain, toast } from "../../kit.js";

const FIELDS = { assumed_balancing_ratio: "Assumed ratio", total_obligation_mw: "Total obligation, MW" };

export function StandIns({ exposure, day }) {
  async function save(values) {
    const changed = Object.keys(FIELDS).filter((name) => values[name].trim() !== (exposure[name] ?? ""));
    if (!changed.length) throw new Error("Enter a new value first.");
    const events = changed.map((name) => setting(name, values[name].trim(), day));
    for (const event of events) {
      const { revision_lift: lift } = await post("events/lift", {}, event); // It also refuses a value out of bounds.
      await post("events", {}, { ...event, revision: lift });
    }
    toast(`Set from ${periodName(day)} on.`);
    readAgain();
  }
  const field = ([name, label]) =>
    html`<${Field}
      key=${`${day} ${name} ${exposure[name]}`}
      label=${label}
      name=${name}
      inputmode="decimal"
      defaultValue=${exposure[name] ?? ""}
    />`;
  return html`<${Card}
    title="Until the ratio is published"
    note="It is estimated from ISO-NE's load and reserve requirement over the pool's total obligation, or else assumed."
  >
    <${Form} class="bar supposing" submit="Set from this day on" onSubmit=${save}
      >${Object.entries(FIELDS).map(field)}<//
    >
  <//>`;
}

function setting(name, value, day) {
  if (!isDecimal(value)) throw new Error(`${FIELDS[name]}: enter a plain number, such as 0.85 or 31000.`);
  return { type: "parameter_set", name: `capacity.${name}`, first_day: day, value, source: "dashboard" };
}
