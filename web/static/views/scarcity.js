// Performance during a Capacity Scarcity Condition, and the room left under the stop-losses.

import { Pending, html, paging, useData } from "../kit.js";
import { Calm } from "../panels/scarcity/calm.js";
import { ExposureTable, ExposureTiles } from "../panels/scarcity/exposure.js";
import { Charts, Intervals } from "../panels/scarcity/intervals.js";
import { Resources } from "../panels/scarcity/resources.js";
import { StandIns } from "../panels/scarcity/stand-ins.js";
import { Tiles } from "../panels/scarcity/tiles.js";
import { WhatIf } from "../panels/scarcity/what-if.js";

export const title = "Scarcity";

export function View(props) {
  const { day, given, account, session } = props;
  const order = paging("day", "asc");
  const query = { day, ...account, search: given.search, at: given.at, ...order };
  const reading = useData("scarcity", query);
  const exposed = useData("exposure", { day, ...account, limit: 0 });
  const [found, exposure] = [reading.data, exposed.data];
  if (!found || !exposure) return html`<${Pending} of=${found ? exposed : reading} />`;
  const ahead = exposure.at !== null && exposure.rows.length > 0;
  const unpublished = exposure.ratios.some((one) => !["published", "computed"].includes(one.ratio_source));
  const scene = { ...props, found, exposure, picked: given.at === found.at ? found.at : "" };
  return html`
    ${!found.at && html`<${Calm} ...${scene} />`}
    <${Tiles} ...${scene} />
    ${ahead && html`<${ExposureTiles} ...${scene} />`}
    ${found.at && html`<${Charts} ...${scene} />`}
    <${Resources} ...${scene} query=${query} order=${order} />
    ${unpublished && session.may_write && !session.participants && html`<${StandIns} ...${scene} />`}
    ${ahead && html`<${ExposureTable} ...${scene} /><${WhatIf} ...${scene} />`}
    ${found.at && html`<${Intervals} ...${scene} />`}
  `;
}
