// The shell: it follows the address and the server's changes, and keeps the open view up to date.
//
// A view has `element` and `load(context)`, which reads what it needs and returns a function that shows it.

import { go, params, there, viewName } from "./address.js";
import { get, token } from "./api.js";
import { Filters } from "./controls.js";
import { byId, h, patch } from "./dom.js";
import { hourEnding, learnLines, periodName, stamp } from "./format.js";
import { STATES, alarm, lead, trouble, welcome } from "./notices.js";
import { signIn } from "./signin.js";
import { follow } from "./stream.js";
import { themeSwitch } from "./theme.js";
import { Explanation } from "./views/explanation.js";
import { Health } from "./views/health.js";
import { Portfolio } from "./views/portfolio.js";
import { Resettlement } from "./views/resettlement.js";
import { Resource } from "./views/resource.js";
import { Scarcity } from "./views/scarcity.js";

const VIEWS = new Map([
  ["", { title: "Portfolio", View: Portfolio, needsPositions: true }],
  ["scarcity", { title: "Scarcity", View: Scarcity, needsPositions: true }],
  ["resource", { title: "Resources", View: Resource, needsPositions: true }],
  ["resettlement", { title: "Resettlement", View: Resettlement, needsPositions: true }],
  ["data-health", { title: "Data health", View: Health }],
]);
const LEAST_PAUSE_MS = 250;
const RETRY_MS = 3000;

const filters = new Filters();
const explanation = new Explanation();
let session, view, opened, problem, readAt, retry, heardNow;
let stream = {};
let state = "connecting";
let signedOut = false;
let navigation = 0;
let refreshing = null;

async function read() {
  const [mine, name, given] = [navigation, viewName(), params()];
  const entry = VIEWS.get(name);
  if (!session) learnLines(await get("lines"));
  session ??= await get("session");
  const without = (error) =>
    error.status === 503 && !entry.needsPositions ? { unread: true, accounts: {} } : Promise.reject(error);
  const overview = await get("overview", { day: given.day }).catch(without);
  if (mine !== navigation || signedOut) return;
  listen(session.participants ? overview.day?.slice(0, 7) : undefined);
  const vacant = Boolean(entry.needsPositions) && !overview.nearest_day && !(overview.day && given.id);
  const account = { participant: given.participant, subaccount: given.subaccount };
  showShell(entry, overview);
  const show = vacant ? null : await view.load({ session, overview, given, account, day: overview.day, state });
  if (mine !== navigation || signedOut) return;
  patch(byId("lead"), entry.needsPositions && (vacant ? welcome(session) : lead(overview)));
  view.element.hidden = vacant;
  show?.();
}

/** One reading at a time. A slow one earns a longer pause, so that an open page never starves the settlement. */
async function refresh() {
  if (signedOut) return;
  if (refreshing?.navigation === navigation) return void (refreshing.again = true);
  const run = (refreshing = { navigation, again: true });
  while (run.again && run.navigation === navigation && !signedOut) {
    run.again = false;
    clearTimeout(retry);
    const began = performance.now();
    const failure = await read().then(
      () => null,
      (error) => error,
    );
    if (run.navigation !== navigation || signedOut) return;
    if (failure && failure.status === undefined) console.error(failure);
    if (failure && failure.status !== 400) retry = setTimeout(refresh, RETRY_MS);
    else if (view.pollMs && !document.hidden) retry = setTimeout(refresh, view.pollMs);
    if (failure && !stream.stop) listen();
    problem = failure?.message;
    if (!failure) readAt = Date.now();
    byId("view").ariaBusy = null;
    showState();
    await new Promise((resume) => setTimeout(resume, Math.max(LEAST_PAUSE_MS, performance.now() - began)));
  }
  if (refreshing === run) refreshing = null;
}

function listen(month) {
  if (signedOut || (stream.stop && stream.month === month)) return;
  stream.stop?.();
  const stop = follow({ month }, (change) => {
    if (state === "disconnected") session = null; // It may be another server now.
    state = change.state;
    showState();
    if (state === "disconnected") return;
    explanation.changed(change.periods);
    if (!document.hidden || change.now !== heardNow) refresh(); // A hidden tab's title still tells of scarcity.
    heardNow = change.now;
  });
  stream = { month, stop };
}

function showState() {
  if (signedOut) return;
  patch(byId("connection"), h(`span.pill.${state}`, null, STATES[state][0]));
  patch(byId("trouble"), trouble(state, problem, readAt));
  document.body.classList.toggle("stale", Boolean(problem) || state === "disconnected");
}

function showShell(entry, overview) {
  const { now, day, scarcity } = overview;
  patch(byId("clock"), now && h("span", { title: "The log's clock" }, `${stamp(now)} · HE ${hourEnding(now)}`));
  patch(byId("alarm"), alarm(scarcity));
  patch(byId("title"), entry.title, day && h("span.subtitle", null, periodName(day)));
  document.title = `${scarcity ? "Scarcity! " : ""}${entry.title} · Tallywatt`;
  byId("sign-out").hidden = !session?.token;
  filters.show(overview);
}

function navigate() {
  if (signedOut) return;
  const name = viewName();
  const link = ([path, { title }]) => h("a", { href: there(path), "aria-current": path === name && "page" }, title);
  patch(byId("views"), [...VIEWS].map(link));
  if (name !== opened) {
    view?.destroy?.();
    view = new (VIEWS.get((opened = name)).View)();
    view.element.hidden = true;
    byId("view").replaceChildren(view.element);
    patch(byId("lead"));
    patch(byId("title"), VIEWS.get(name).title);
    scrollTo(0, 0);
  }
  byId("view").ariaBusy = "true";
  navigation += 1;
  explanation.follow(params().explain);
  refresh();
}

function askForToken() {
  if (signedOut) return;
  signedOut = true;
  const form = signIn(Boolean(token.get()));
  token.forget();
  stream.stop?.();
  document.querySelectorAll("dialog").forEach((dialog) => dialog.remove());
  for (const id of ["views", "clock", "connection", "trouble", "alarm"]) patch(byId(id));
  byId("sign-out").hidden = true;
  byId("main").replaceChildren(form);
  form.querySelector("input").focus();
}

function shortcut(event) {
  const typing = event.target.closest("input, select, textarea, dialog");
  if (typing || signedOut || event.ctrlKey || event.metaKey || event.altKey) return;
  const numbered = [...VIEWS.keys()][event.key - 1];
  if (event.key === "/") document.querySelector("input[type=search]")?.focus();
  else if (event.key === "[" || event.key === "]") filters.step(event.key === "[" ? -1 : 1);
  else if (numbered !== undefined) go(there(numbered));
  else return;
  event.preventDefault();
}

themeSwitch(byId("theme"));
byId("heading").append(filters.element);
document.body.append(explanation.element);
byId("skip").onclick = () => byId("main").focus();
byId("sign-out").onclick = () => {
  token.forget();
  location.reload();
};
addEventListener("navigated", navigate);
addEventListener("unauthorized", askForToken);
addEventListener("outdated", refresh);
addEventListener("keydown", shortcut);
document.addEventListener("visibilitychange", () => document.hidden || refresh());
showState();
navigate();
