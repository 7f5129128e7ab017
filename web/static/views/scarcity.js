// Performance during a Capacity Scarcity Condition, and the room left under the stop-losses.

import { Pending, html, paging, useData } from "../kit.js";
import { Calm } from "../panels/scarcity/calm.js";
import { Charts, Intervals } from "../panels/scarcity/intervals.js";
import { Resources } from "../panels/scarcity/resources.js";
import { Tiles } from "../panels/scarcity/tiles.js";

export const title = "Scarcity";

export function View(props) {
  const { day, given, account } = props;
  const order = paging("day", "asc");
  const query = { day, ...account, search: given.search, at: given.at, ...order };
  const reading = useData("scarcity", query);
  const found = reading.data;
  if (!found) return html`<${Pending} of=${reading} />`;
  const scene = { ...props, found, picked: given.at === found.at ? found.at : "" };
  return html`
    ${!found.at && html`<${Calm} ...${scene} />`}
    <${Tiles} ...${scene} />
    ${found.at && html`<${Charts} ...${scene} />`}
    <${Resources} ...${scene} query=${query} order=${order} />
    ${found.at && html`<${Intervals} ...${scene} />`}
  `;
}
