// The resources of a day, to pick one from.

import {
  Pending, SearchBox, Table, figure, get, holderColumns, html, lineName, paging, useData, words,
} from "../../kit.js";

const plain = (key) => ({ key, label: words(key), sort: false, style: "wide-only" });
const COLUMNS = [
  ...holderColumns({ sort: false }),
  { key: "name", label: "Name", hidden: true },
  { key: "kind", label: "Kind", sort: false, style: "wraps", cell: (row) => words(row.kind) },
  ...["location", "load_zone", "capacity_zone", "iso_asset_id"].map(plain),
];

const TRANSACTION_COLUMNS = [
  ...holderColumns().map((column) => (column.key === "resource" ? { ...column, label: "Transaction" } : column)),
  { key: "lines", label: "Lines", style: "prose", value: (row) => row.lines.map(lineName).join(", ") },
];

export function List({ day, given, account }) {
  const { offset, limit } = paging();
  const query = { day, ...account, search: given.search };
  const reading = useData("resources", { ...query, offset, limit });
  if (!reading.data) return html`<${Pending} of=${reading} />`;
  const { rows, total, transactions } = reading.data;
  const all = async () => ({ rows: (await get("resources", { ...query, limit: 0 })).rows });
  return html`<${Table}
      title="Resources"
      note=${figure(total)}
      tools=${html`<${SearchBox} label="Search resources" />`}
      columns=${COLUMNS}
      rows=${rows}
      remote=${{ offset, total, all }}
      file=${`resources-${day}`}
      empty=${given.search ? "No resource matches the search." : "No resource is registered on this day."}
    />
    ${
      transactions.length > 0 &&
      html`<${Table}
        title="Transactions"
        note=${figure(transactions.length)}
        columns=${TRANSACTION_COLUMNS}
        rows=${transactions.map((one) => ({ ...one, holder: one.participant }))}
        file=${`transactions-${day}`}
      />`
    }`;
}
