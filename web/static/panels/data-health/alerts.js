// Whether alerts are reaching their addresses.

import { Table, figureColumn, html, stamp } from "../../kit.js";

export function failures({ addresses, fault }) {
  const said = (one) => `${one.name}: ${one.failure}, since ${stamp(one.failing_since)}. It is tried again.`;
  return [fault, ...addresses.filter((one) => one.failure).map(said)].filter(Boolean);
}

export function Alerts({ addresses }) {
  const name = (one) => html`${one.name}${one.failure && html`<span class="tag bad">failing</span>`}`;
  const columns = [
    { key: "name", label: "Address", cell: name },
    figureColumn("waiting", "Waiting", 0),
    figureColumn("abandoned", "Given up this week", 0),
    {
      key: "last_delivered",
      label: "Last delivered",
      cell: (one) => (one.last_delivered ? stamp(one.last_delivered) : "never"),
    },
  ];
  const empty = "Nobody is being alerted. Start the server with --notify.";
  return html`<${Table} title="Alerts" columns=${columns} rows=${addresses} empty=${empty} file="alerts" />`;
}
