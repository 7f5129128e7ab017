// One resource's day by five-minute interval, or the list from which to pick one.

import { Pending, html, periodName, useData } from "../kit.js";
import { Charts } from "../panels/resource/charts.js";
import { Identity, Lines } from "../panels/resource/identity.js";
import { List } from "../panels/resource/list.js";
import { CommitmentPeriods, Intervals, Scores } from "../panels/resource/tables.js";

export const title = "Resources";

export const View = (props) => html`<${props.given.id ? Resource : List} key=${props.given.id} ...${props} />`;

function Resource({ day, given }) {
  const resource = given.id;
  const reading = useData("resource", { resource, day });
  const found = reading.data;
  if (!found && reading.error?.status !== 404) return html`<${Pending} of=${reading} />`;
  const scene = { ...found, found, resource, day, given };
  const { intervals = [], commitment_periods: periods = [], performance = [] } = scene;
  return html`
    <div class="beside">
      <div class="stack"><${Identity} ...${scene} />${found && html`<${Lines} ...${scene} />`}</div>
      <div class="stack">
        ${intervals.length ? html`<${Charts} ...${scene} />` : html`<p class="callout muted">${absence(day, found)}</p>`}
      </div>
    </div>
    ${periods.length > 0 && html`<${CommitmentPeriods} ...${scene} />`}
    ${performance.length > 0 && html`<${Scores} ...${scene} />`}
    ${intervals.length > 0 && html`<${Intervals} ...${scene} />`}
  `;
}

function absence(day, found) {
  if (!found) return `No such resource is known on ${periodName(day)}.`;
  if (found.withheld)
    return "You see your own lines. The dispatch, offers and readings belong to the resource's Lead Market Participant.";
  return `It has no five-minute dispatch or readings on ${periodName(day)}.`;
}
