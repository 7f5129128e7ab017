// A trip, a scarcity or a trade of score, supposed from the present on.

import {
  Amount, Card, Field, Form, LINE_COLUMNS, Table, amountColumn, fullLineName, html, isDecimal, negated, post,
  useState, wallTime, weakest, withOffset, words,
} from "../../kit.js";

const TRADE = "capacity.score_trade";

export function WhatIf({ exposure, account }) {
  const [outcome, setOutcome] = useState(null);
  // It starts as the present is, and live updates must not change what is being typed.
  const [ratio] = useState(() => Number(exposure.ratios[0]?.balancing_ratio ?? 0.85).toFixed(3));
  const resources = [...new Set(exposure.rows.map((row) => row.resource))].filter(Boolean).sort();
  const choices = (none) => [["", none], ...resources.map((name) => [name, name])];
  async function ask(values) {
    setOutcome(null);
    setOutcome(await post("exposure/what-if", account, plan(values)));
  }
  return html`
    <${Card}
      title="What if"
      note=${`Resources keep their present output. Times are Eastern; an empty one is now, ${wallTime(exposure.at).slice(11, 16)}.`}
    >
      <${Form} class="bar supposing" submit="Work it out" onSubmit=${ask}>
        <${Field} label="From" name="start" type="datetime-local" step="300" />
        <${Field}
          label="Scarcity, minutes"
          name="minutes"
          type="number"
          min="0"
          step="5"
          class="short"
          defaultValue="60"
        />
        <${Field} label="At a ratio of" name="ratio" inputmode="decimal" class="short" defaultValue=${ratio} />
        <${Field} label="Trip" name="trip" options=${choices("Nothing")} />
        <${Field} label="Until, if not its end" name="until" type="datetime-local" step="300" />
        <${Field} label="Trade score for" name="trader" options=${choices("Nobody")} />
        <${Field}
          label="Side"
          name="side"
          options=${[
            ["buy", "Buy"],
            ["sell", "Sell"],
          ]}
        />
        <${Field} label="MW" name="mw" inputmode="decimal" class="short" />
        <${Field} label="Price, $/MWh" name="price" inputmode="decimal" class="short" />
      <//>
    <//>
    ${outcome && html`<${Outcome} ...${outcome} />`}
  `;
}

function plan({ start, until, minutes, ratio, trip, trader, side, mw, price }) {
  function number(label, text) {
    if (!isDecimal(text.trim()) || text.includes("-")) throw new Error(`${label}: enter a plain number, with no sign.`);
    return text.trim();
  }
  if (!trader && (mw || price)) throw new Error("Choose the resource that trades, or empty the MW and the price.");
  const signed = (text) => (side === "sell" ? negated(text) : text);
  return {
    start: start ? withOffset(start) : null,
    until: until ? withOffset(until) : null,
    trips: trip ? [trip] : [],
    trades: trader ? [{ resource: trader, mw: signed(number("MW", mw)), price: number("Price", price) }] : [],
    ...(Number(minutes) && { scarcity_minutes: Number(minutes), balancing_ratio: number("Ratio", ratio) }),
  };
}

function Outcome({ differences, net, notes }) {
  const named = (row) => (row.line === TRADE ? "Price of the trade" : fullLineName(row.line));
  const change = (row) => ({ amount: row.change, status: weakest([row.status_before, row.status_after]) });
  const side = (key) => amountColumn(key, words(key), (row) => ({ amount: row[key], status: row[`status_${key}`] }));
  const columns = [
    ...LINE_COLUMNS.map((column) => (column.key === "line" ? { ...column, cell: named } : column)),
    side("before"),
    side("after"),
    amountColumn("change", "Change", change, null, { style: "strong" }),
  ];
  return html`<${Table}
    title="What would change"
    note=${html`Net <${Amount} of=${net} sign="$" />${notes.map((note) => ` · ${note}`)}`}
    columns=${columns}
    rows=${differences.toSorted((one, other) => Math.abs(other.change) - Math.abs(one.change))}
    pageRows=${8}
    empty="No performance payment or stop-loss would change."
    file="what-if"
  />`;
}
