// Whether the figures can be trusted: gaps, conflicts, rejects, lag and quiet feeds.

import { ListCallout, Tile, clock, connection, count, figure, html, paging, stamp, useData, useStore } from "../kit.js";
import { Alerts, failures } from "../panels/data-health/alerts.js";
import { Feeds } from "../panels/data-health/feeds.js";
import { Gaps } from "../panels/data-health/gaps.js";
import { MOST_REJECTS, Rejects } from "../panels/data-health/rejects.js";
import { Needs } from "../panels/data-health/needs.js";
import { Unused } from "../panels/data-health/unused.js";
import { STATES } from "../shell/notices.js";

export const title = "Data health";
export const needsPositions = false; // It is needed most while the positions cannot be read.

const POLLED = { everyMs: 5000 }; // Silence sends no change, and it is what this view is for.

export function View({ day, month, given, account, session, overview }) {
  const { offset, limit } = paging();
  const query = { day, ...account, search: given.search, every_month: true };
  const [everyone, served] = [!session.participants, !overview.unread];
  const { data: generations } = useData(everyone && "generations", {}, POLLED);
  const { data: gaps } = useData(served && day && "missing", { ...query, offset, limit });
  const { data: rejects } = useData(served && everyone && "rejects", { limit: MOST_REJECTS }, POLLED);
  const { data: heard } = useData(served && "feeds", {}, POLLED);
  const { data: alerts } = useData(everyone && "alerts", {}, POLLED);
  const { now } = overview;
  return html`
    <${ListCallout} kind="warning" title="Faults" items=${generations?.faults ?? []} />
    <${ListCallout} kind="warning" title="Alerts are not getting through" items=${alerts ? failures(alerts) : []} />
    <div class="tiles">
      <${Positions} generations=${generations} />
      ${
        served &&
        html`<${Tile} title="The log's clock" note=${now ? stamp(now) : "With no clock, every interval is due."}>
          ${now ? clock(now) : "Not set"}
        <//>`
      }
      ${
        gaps &&
        html`<${Tile}
          title="Incomplete lines"
          worrying=${gaps.incomplete_lines > 0}
          note=${`In any month · ${count(gaps.conflicts, "conflict")}`}
          >${figure(gaps.incomplete_lines)}<//
        >`
      }
      ${
        rejects &&
        html`<${Tile}
          title="Rejected events"
          worrying=${rejects.total > 0}
          note=${rejects.total ? "They set no facts until they are sent again" : "None is waiting"}
          >${figure(rejects.total)}<//
        >`
      }
    </div>
    ${gaps && html`<${Gaps} ...${gaps} query=${query} offset=${offset} />`}
    ${served && day && html`<${Needs} periods=${[month]} account=${account} />`}
    ${served && day && html`<${Unused} day=${day} month=${month} />`}
    ${rejects && html`<${Rejects} ...${rejects} mayWrite=${session.may_write} />`}
    ${alerts && html`<${Alerts} ...${alerts} />`} ${heard && html`<${Feeds} ...${heard} />`}
  `;
}

function Positions({ generations }) {
  const state = useStore(connection);
  const { building, serving, behind } = generations ?? {};
  const note = generations && [
    building !== serving && `Generation ${building} is being built. `,
    behind ? `${count(behind, "message")} not yet recorded` : "The books hold the whole log",
  ];
  return html`<${Tile} title="Positions" note=${note} worrying=${state !== "live"}>${STATES[state][0]}<//>`;
}
