// The events that a line rests on, as tables.

import { Button, Card, count, html, request, save } from "../../kit.js";
import { Figures } from "./figures.js";
import { Opening } from "./steps.js";

export function Sources({ source_tables: tables, source_tables_left_out: leftOut, withheld, selection, file }) {
  const source = ({ type, title, conflict, table }) => {
    const line = html`<span class="label">${title}${conflict && html`<span class="tag bad">conflict</span>`}</span>`;
    return html`<${Opening} key=${title} line=${line} opened=${conflict}>
      <${Figures} table=${table} label=${title} file=${`${file}-${type}`} pageRows=${24} terms />
    <//>`;
  };
  const indirect = tables.filter((one) => !one.direct);
  const asSent = async () => save(await request("explain", { ...selection, events: true }), `${file}-events.json`);
  return html`<${Card}
    title="Source events"
    level="h3"
    class="working"
    note=${withheld && "Other participants' events are left out."}
    tools=${tables.length > 0 && html`<${Button} class="quiet" onClick=${asSent}>Save as they were sent<//>`}
  >
    ${!tables.length && html`<p class="empty">No event of yours bears on this line.</p>`}
    ${tables.filter((one) => one.direct).map(source)}
    ${indirect.length > 0 && html`<p class="among">Behind the results that it uses</p>`} ${indirect.map(source)}
    ${leftOut > 0 && html`<p class="note">${count(leftOut, "more table")} would follow. The saved file has them all.</p>`}
  <//>`;
}
