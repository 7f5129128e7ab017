// The views, in the order of the menu. Each is a file in views/, and is served at that file's name.
//
// The file exports `title` and the component `View`, whose props shell/app.js describes. It also exports
// `needsPositions = false` if it is of use while the log is empty or its positions cannot be read.

import { html, render } from "./kit.js";
import { App } from "./shell/app.js";

const NAMES = [
  "portfolio", // The first is at the root.
  "scarcity",
  "resource",
  "resettlement",
  "data-health",
  "load",
];

const load = async (name, place) => ({
  path: place ? name : "",
  needsPositions: true,
  ...(await import(`./views/${name}.js`)),
});

render(html`<${App} views=${await Promise.all(NAMES.map(load))} />`, document.getElementById("app"));
