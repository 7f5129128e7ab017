// How each table of a file was read, with the controls that mend it. docs/files.md describes a mapping.

import { Card, Field, Form, Select, html, useData } from "../../kit.js";

const AS_WRITTEN = ["", "As the file says"];
const same = (names) => names.map((name) => [name, name]);
const SETTINGS = [
  ["time_zone", "Time zone", same(["Eastern", "EST", "UTC", "America/Chicago"])],
  [
    "times",
    "Times mark the",
    [
      ["beginning", "Beginning"],
      ["ending", "End"],
    ],
  ],
  [
    "date_order",
    "Dates",
    [
      ["month_first", "Month first"],
      ["day_first", "Day first"],
      ["year_first", "Year first"],
    ],
  ],
  [
    "decimal_mark",
    "Decimal mark",
    [
      [".", "Point"],
      [",", "Comma"],
    ],
  ],
];
const UNITS = same(["MW", "MWh", "kW", "kWh", "$/MWh", "$/kWh", "hours", "minutes"]);
const RULES = [
  ["names", "Read the name"],
  ["values", "Fill the absent column"],
];

/** A pattern that fits this name alone. */
const patternOf = (name) => name.replace(/[[*?]/g, "[$&]");

export function Understood({ file, mended, onMend }) {
  const { data } = useData("template", {}, { follow: "never" });
  const tables = file.tables.length ? file.tables : [{ file: file.file, columns: [], rows: [] }];
  return tables.map((table) => {
    const sheet = tables.length > 1 && /, sheet ['"](.*)['"]$/.exec(table.file)?.[1];
    const pattern = patternOf(sheet || file.file.split("/").at(-1));
    const own = mended[pattern] ?? {};
    const mend = (changes) => onMend({ ...mended, [pattern]: { ...own, ...changes } });
    return html`<${OneTable}
      table=${table}
      own=${own}
      mend=${mend}
      names=${data?.tables ?? []}
      open=${!file.events}
    />`;
  });
}

function OneTable({ table, own, mend, names, open }) {
  function put(part, key, value) {
    const entries = Object.entries({ ...own[part], [key]: value });
    mend({ [part]: Object.fromEntries(entries.filter(([, one]) => one !== null)) });
  }
  const setting = ([key, label, options]) =>
    html`<${Field}
      label=${label}
      options=${[AS_WRITTEN, ...options]}
      value=${own[key] ?? ""}
      onChange=${({ target }) => mend({ [key]: target.value || null })}
    />`;
  function add({ part, from, to }, form) {
    put(part, from, to);
    form.reset();
  }
  const rule = (part, label, [from, to]) =>
    html`<p class="note">
      ${label} ${from} as ${to}. <button class="link" onClick=${() => put(part, from, null)}>Remove</button>
    </p>`;
  const note = [table.table || "Not recognised", table.time_zone, table.times].filter(Boolean).join(" · ");
  return html`<${Card} title=${table.file} note=${note} class="understood">
    ${table.columns.length > 0 && html`<${Columns} table=${table} own=${own} put=${put} />`}
    <details open=${open || Object.keys(own).length > 0}>
      <summary class="note">Table, time zone, dates and names</summary>
      <div class="bar">${[["table", "Table", same(names)], ...SETTINGS].map(setting)}</div>
      ${RULES.flatMap(([part, label]) => Object.entries(own[part] ?? {}).map((entry) => rule(part, label, entry)))}
      <${Form} submit="Add" onSubmit=${add}>
        <${Select} name="part" aria-label="Kind of rule" options=${RULES} />
        <input name="from" aria-label="Name or column" required />
        <${Field} label="as" name="to" required />
      <//>
    </details>
  <//>`;
}

function Columns({ table: { file, columns, choices, rows }, own, put }) {
  const readAs = ({ heading, read_as: read }) =>
    html`<${Select}
      aria-label=${`Read ${heading} as`}
      options=${[["", "not used"], ...same(choices)]}
      value=${own.headings?.[heading] ?? read}
      onChange=${({ target }) => put("headings", heading, target.value)}
    />`;
  const unitOf = ({ heading, unit, read_as: read }) =>
    (unit || /mwh?$|price|lmp|minutes$/.test(read)) &&
    html`<${Select}
      aria-label=${`Unit of ${heading}`}
      options=${[["", unit || "its usual unit"], ...UNITS]}
      value=${own.units?.[heading] ?? ""}
      onChange=${({ target }) => put("units", heading, target.value || null)}
    />`;
  return html`<div class="scroll" tabindex="0" role="group" aria-label=${`First rows of ${file}`}>
    <table>
      <thead>
        <tr>
          ${columns.map(({ heading }) => (heading ? html`<th scope="col">${heading}</th>` : html`<td></td>`))}
        </tr>
      </thead>
      <tbody>
        <tr class="read-as">
          ${columns.map((column) => html`<td>${column.heading && [readAs(column), unitOf(column)]}</td>`)}
        </tr>
        ${rows.map(
          (row) =>
            html`<tr>
              ${columns.map((_, at) => html`<td>${row[at]}</td>`)}
            </tr>`,
        )}
      </tbody>
    </table>
  </div>`;
}
