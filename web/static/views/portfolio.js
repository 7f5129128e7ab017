// The day's and the month's position, by family, resource and line.

import { html } from "../kit.js";
import { Families } from "../panels/portfolio/families.js";
import { Positions } from "../panels/portfolio/positions.js";
import { Summary } from "../panels/portfolio/summary.js";

export const title = "Portfolio";

export function View({ day, month, given, account, session }) {
  const scene = {
    periods: { day, month },
    span: given.span === "month" ? "month" : "day",
    family: given.family,
    account,
  };
  return html`
    <${Summary} ...${scene} />
    <${Families} session=${session} />
    <${Positions} ...${scene} given=${given} />
  `;
}
