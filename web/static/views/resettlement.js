// Stored runs, what has changed since and why, the past as it stood, and ISO-NE's reports against ours.

import { Choices, html } from "../kit.js";
import { Past } from "../panels/resettlement/past.js";
import { Reconciliation } from "../panels/resettlement/reconciliation.js";
import { Runs } from "../panels/resettlement/runs.js";

export const title = "Resettlement";

const TABS = [
  ["", "Runs and differences", Runs],
  ["past", "As of a time", Past],
  ["reports", "ISO-NE's reports", Reconciliation],
];

export function View(props) {
  const [tab, , Panel] = TABS.find(([name]) => name === props.given.tab) ?? TABS[0];
  return html`<div><${Choices} raised label="Resettlement" name="tab" current=${tab} options=${TABS} /></div>
    <${Panel} ...${props} />`;
}
