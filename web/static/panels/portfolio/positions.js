// The table of positions. However many families and lines there are, it is no wider than the screen.

import {
  Choices, Pending, SearchBox, Select, Table, amountColumn, count, familyName, fullLineName, get, go, here,
  holderColumns, holderName, html, inLineOrder, lineName, paging, periodName, total, useData, useRef, useWidth,
} from "../../kit.js";

// In pixels: the columns that name a row and give its totals, and each further column of amounts.
const FIXED_WIDTH = 730;
const PART_WIDTH = 122;
const SHARES = [
  ["", "Whole plants"],
  ["yes", "By owner"],
];

export function Positions({ given, ...scene }) {
  const { periods, span, family, account } = scene;
  const order = paging(span);
  const whole = !given.shares;
  // A row that was searched for, or that is ranked by the other span, is wanted even if it is zero in this one.
  const zeros = Boolean(given.zeros || given.search) || order.sort === (span === "day" ? "month" : "day");
  const query = { day: periods.day, span, ...account, search: given.search, line: family, whole, zeros, ...order };
  const reading = useData("portfolio", query);
  const frame = useRef(null);
  const room = Math.floor((useWidth(frame) - FIXED_WIDTH) / PART_WIDTH);
  const found = reading.data;
  if (!found) return html`<div ref=${frame}><${Pending} of=${reading} /></div>`;

  const lastPage = order.offset + found.rows.length >= found.total;
  const folded = lastPage && found.zeros ? [{ ...found.zeros, isFolded: true, lines: {}, families: {} }] : [];
  const shown = { ...scene, searched: Boolean(given.search) };
  async function all() {
    const { rows, matched } = await get("portfolio", { ...query, whole: false, zeros: true, offset: 0, limit: 0 });
    const lines = inLineOrder(Object.keys(matched.lines)).map((line) => ({
      ...partColumn([line], "lines", shown),
      label: fullLineName(line),
      group: null,
    }));
    return { rows, columns: [...leadingColumns(shown), ...lines] };
  }
  const families = inLineOrder(Object.keys(found.month.families)).map((name) => [name, familyName(name)]);
  const pick = ({ target }) => go(here({ family: target.value, sort: null, order: null, offset: null }));
  const tools = html`
    <${Choices} label="Jointly owned plants" name="shares" current=${given.shares ?? ""} options=${SHARES} />
    <${Select}
      aria-label="Family"
      options=${[["", "All families"], ...families]}
      value=${family ?? ""}
      onChange=${pick}
    />
    <${SearchBox} label="Search resources" />
  `;
  return html`<div ref=${frame}>
    <${Table}
      title="Positions"
      note=${count(found.total + (found.zeros?.rows ?? 0), "row")}
      tools=${tools}
      file=${`positions-${periods[span]}`}
      columns=${[...leadingColumns(shown), ...partColumns(found.matched, room, order.sort, shown)]}
      rows=${[...found.rows, ...folded]}
      totals=${{ isTotal: true, ...found.matched, ...found.sums }}
      remote=${{ ...order, total: found.total || folded.length, all }}
      empty=${given.search ? "No resource matches the search." : `No lines in ${periodName(periods.month)}.`}
    />
  </div>`;
}

/** The filters that select a row's amount. The statement has none for a search, so then a total has no explanation. */
function selection(row, line, period, { account, searched }) {
  if (row.isTotal) return searched ? null : { ...account, line, period };
  if (row.isFolded) return null;
  if (row.owners.length) return { ...account, resource: row.resource, line, period };
  return { participant: row.participant, resource: row.resource, subaccount: row.subaccount, line, period };
}

function owners(row) {
  if (!row.owners?.length) return holderName(row);
  const names = [...new Set(row.owners.map((owner) => owner.participant))];
  return html`<a
    class="muted"
    href=${here({ shares: "yes", search: row.resource, offset: null })}
    title=${names.join(", ")}
  >
    ${names.length > 1 ? count(names.length, "owner") : `${names[0]}, ${count(row.owners.length, "subaccount")}`}
  </a>`;
}

function Folded({ rows, span }) {
  const text = `${count(rows, "row")} with a zero ${span}`;
  return html`<a class="named muted" href=${here({ zeros: "yes" })}>Show ${text}</a>`;
}

function leadingColumns(scene) {
  const sum = (name, label) =>
    amountColumn(
      name,
      label,
      (row) => (name === "month" || row.listed_on_day ? row[name] : null),
      (row) => selection(row, scene.family, scene.periods[name], scene),
      { style: name === scene.span ? "strong" : "strong wide-only" },
    );
  const [resource, ...holder] = holderColumns({}, owners);
  const cell = (row) =>
    row.isFolded
      ? html`<${Folded} rows=${row.rows} span=${scene.span} />`
      : resource.cell({ ...row, holder: row.transaction ? row.participant : null });
  return [
    { ...resource, cell },
    ...holder,
    { key: "name", label: "Name", hidden: true },
    sum("day", "Day"),
    sum("month", "Month"),
  ];
}

/** The span by family, or by line within a family. If they do not all fit, the smallest share one column. */
function partColumns(matched, room, sort, scene) {
  const among = scene.family ? "lines" : "families";
  const weight = (name) => (name === sort ? Infinity : Math.abs(matched[among][name].amount));
  const names = Object.keys(matched[among]).sort((one, other) => weight(other) - weight(one));
  if (room < 2 && names.length > room) return [];
  const apart = names.length > room ? room - 1 : room;
  const groups = [...inLineOrder(names.slice(0, apart)).map((name) => [name]), inLineOrder(names.slice(apart))];
  return groups.filter((group) => group.length).map((group) => partColumn(group, among, scene));
}

function partColumn(names, among, scene) {
  const title = among === "lines" ? lineName : familyName;
  const one = names.length === 1;
  const group = `${scene.span === "day" ? "The day" : "The month"} by ${among === "lines" ? "line" : "family"}`;
  return amountColumn(
    one ? names[0] : "other",
    one ? title(names[0]) : `${names.length} others`,
    (row) => total(names.map((name) => row[among][name])),
    (row) => selection(row, names, scene.periods[scene.span], scene),
    { group, ...(one ? {} : { sort: false, hint: names.map(title).join(", ") }) },
  );
}
