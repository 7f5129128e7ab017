// One resource's or transaction's day, or the lists from which to pick one.

import { Pending, here, html, periodName, useData } from "../kit.js";
import { Output } from "../panels/resource/charts.js";
import { Accrued, Credits } from "../panels/resource/dollars.js";
import { Identity, Lines } from "../panels/resource/identity.js";
import { List } from "../panels/resource/list.js";
import { Margin } from "../panels/resource/margin.js";
import { CommitmentPeriods, Intervals, Scores } from "../panels/resource/tables.js";

export const title = "Resources";

export function View(props) {
  const { id, holder } = props.given;
  return html`<${id ? Resource : List} key=${`${id} ${holder}`} ...${props} />`;
}

function Resource({ day, given, overview }) {
  const { id: resource, holder } = given;
  const reading = useData("resource", { resource, day, participant: holder });
  const found = reading.data;
  if (reading.error?.status === 404)
    return html`<${Identity} resource=${resource} />
      <p class="callout muted">No such resource is known on ${periodName(day)}.</p>`;
  if (!found) return html`<${Pending} of=${reading} />`;
  if (found.transaction_of.length > 1)
    return html`<${Namesakes} resource=${resource} participants=${found.transaction_of} />`;

  const shown = found.start.slice(0, 10); // While another day is being read, this is still the last one's.
  const daily = found.lines.filter((line) => line.period === shown);
  const selection = { resource, participant: holder, period: shown };
  const scene = { ...found, found, daily, selection, resource, day: shown, given, now: overview.now };
  return html`
    <div class="beside">
      <div class="stack"><${Identity} ...${scene} /><${Margin} ...${scene} /><${Lines} ...${scene} /></div>
      <div class="stack">
        ${found.intervals.length ? html`<${Output} ...${scene} />` : html`<${Absence} ...${scene} />`}
        ${daily.length > 0 && html`<${Accrued} ...${scene} />`}
        <${Credits} ...${scene} />
      </div>
    </div>
    ${found.commitment_periods.length > 0 && html`<${CommitmentPeriods} ...${scene} />`}
    ${found.performance.length > 0 && html`<${Scores} ...${scene} />`}
    ${found.intervals.length > 0 && html`<${Intervals} ...${scene} />`}
  `;
}

/** A transaction's name is its participant's own, so two of one name have nothing in common. */
function Namesakes({ resource, participants }) {
  return html`<section class="callout" aria-label="Whose transaction">
    <h2>More than one participant has a transaction named ${resource}</h2>
    <ul>
      ${participants.map((holder) => html`<li><a href=${here({ holder })}>${holder}</a></li>`)}
    </ul>
  </section>`;
}

function Absence({ day, withheld, transaction_of: holders }) {
  if (holders.length) return null;
  const text = withheld
    ? "You see your own lines. The dispatch, offers and readings belong to the resource's Lead Market Participant."
    : `It has no five-minute dispatch or readings of its own on ${periodName(day)}.`;
  return html`<p class="callout muted">${text}</p>`;
}
