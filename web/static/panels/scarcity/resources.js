// Each resource's performance in one interval, and its room under the stop-losses.

import {
  Amount, SearchBox, Select, Table, amountColumn, dollars, figure, figureColumn, get, holderColumns, html,
  intervalName, scoreColumns,
} from "../../kit.js";
import { pick } from "./intervals.js";
import { orRange } from "./range.js";

export function Resources({ found, exposure, picked, query, order, day, month, account }) {
  const { intervals, at, rows, total } = found;
  const options = [["", "Latest interval"], ...intervals.map(({ start }) => [start, intervalName(start)]).reverse()];
  const tools = html`
    ${at && html`<${Select} aria-label="Interval" options=${options} value=${picked} onChange=${({ target }) => pick(target.value)} />`}
    <${SearchBox} label="Search resources" />
  `;
  const all = async () => ({ rows: (await get("scarcity", { ...query, at, offset: 0, limit: 0 })).rows });
  const ranged = (column) => orRange(column, exposure, column.key === "day" ? "so_far" : column.key);
  const empty = query.search
    ? "No resource matches the search."
    : "No resource has a Capacity Supply Obligation in this month.";
  return html`<${Table}
    title="Resources"
    note=${figure(total)}
    tools=${tools}
    columns=${columns(found, day, month, account).map(ranged)}
    rows=${rows}
    remote=${{ ...order, total, all }}
    empty=${empty}
    file=${`performance-${day}`}
  />`;
}

function columns({ at, rows }, day, month, account) {
  const own = (line, period) => (row) => ({
    ...account,
    participant: row.participant,
    resource: row.resource,
    line,
    period,
  });
  const payment = own("capacity.performance", day);
  const beside = (line, period, name) => (row) => ({ ...own(line, period)(row), subaccount: null, figure: name });
  const inInterval = { group: at && `Interval from ${intervalName(at)}`, hidden: !at };
  return [
    ...holderColumns(),
    amountColumn("day", "Day's payment", (row) => row.day, payment, { style: "strong", hidden: !at }),
    figureColumn("obligation_mw", "Obligation MW", 3, { style: at && "wide-only" }),
    { key: "interval_start", hidden: true, value: () => at },
    ...scoreColumns(rows, inInterval),
    amountColumn("interval", "Payment", (row) => row.interval, beside("capacity.performance", day, at), inInterval),
    ...roomColumns("monthly", "Monthly", beside("capacity.stop_loss", month, "monthly_room")),
    ...roomColumns("annual", "Annual", beside("capacity.stop_loss", month, "annual_room")),
  ];
}

function roomColumns(name, label, explains) {
  const [key, limit] = [`${name}_room`, `${name}_limit`];
  const of = (row) => row.room_status && { amount: row[key], status: row.room_status };
  function cell(row) {
    if (!row.room_status) return html`<${Amount} />`;
    if (row[key] === null)
      return html`<span class="amount incomplete" title="The auction's prices are missing">unknown</span>`;
    const whole = `${label} room, of ${dollars(row[limit])}`;
    return html`<${Amount} of=${of(row)} explains=${explains(row)} />
      <meter
        max=${row[limit]}
        value=${row[key]}
        low=${row[limit] / 4}
        optimum=${row[limit]}
        aria-label=${whole}
        title=${whole}
      />`;
  }
  return [
    amountColumn(key, label, of, null, { style: "gauged", cell, group: "Room under the stop-loss" }),
    { key: limit, numeric: true, hidden: true },
  ];
}
