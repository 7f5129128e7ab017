// All that a resource was paid for the day, against what its offers say that its output cost.

import { Table, amountColumn, familyName, html, inLineOrder, isZero, useData } from "../../kit.js";

const COSTS = { start_up: "Offered start-up", no_load: "Offered no-load", energy: "Offered energy" };

export function Margin({ resource, day, selection }) {
  const margin = useData("margin", { resource, day, participant: selection.participant }).data?.margin;
  if (!margin) return null;
  const order = inLineOrder(margin.revenue.map((item) => item.name));
  const revenue = margin.revenue
    .toSorted((one, other) => order.indexOf(one.name) - order.indexOf(other.name))
    .map((item) => ({ ...item, item: familyName(item.name), explains: { ...selection, line: item.name } }));
  const costs = margin.costs
    .filter((item) => item.name === "energy" || !isZero(item.amount))
    .map((item) => ({ ...item, item: COSTS[item.name] }));
  const columns = [
    { key: "item", label: "Item" },
    amountColumn(
      "amount",
      "Amount",
      (row) => row,
      (row) => row.explains,
    ),
  ];
  return html`<${Table}
    title="Margin"
    note=${margin.missing.length ? `It lacks ${margin.missing.join("; ")}.` : "The day's lines, less offered cost"}
    columns=${columns}
    rows=${[...revenue, ...costs]}
    totals=${true}
    file=${`margin-${resource}-${day}`}
  />`;
}
