// The frame around the open view. It follows the address and the server, and gives the view these props:
//   day, month  the Operating Day on show, and its month; null only while the log has no day at all
//   account     the chosen {participant, subaccount}, to be spread into queries and selections
//   given       the parameters of the address
//   session     the reply of /api/session
//   overview    the reply of /api/overview, or {unread: true} while the positions cannot be read

import {
  Pending, Toast, address, classes, connection, followChanges, freshness, get, here, html, learnLines, periodName,
  refusal, useData, useErrorBoundary, useLayoutEffect, useReading, useStore,
} from "../kit.js";
import { Explanation } from "../panels/explanation.js";
import { Filters } from "./filters.js";
import { Footer, Header } from "./frame.js";
import { useShortcuts } from "./keys.js";
import { Alarm, NearestDay, Trouble, Welcome } from "./notices.js";
import { SignIn } from "./signin.js";

const UNREAD = { unread: true, day: null, accounts: {} };

export function App({ views }) {
  const refused = useStore(refusal);
  if (!refused) return html`<${Desk} views=${views} />`;
  return html`<${Header} views=${[]} />
    <main><${SignIn} hadToken=${refused.hadToken} /></main>`;
}

async function readSession(signal) {
  const [session, lines] = await Promise.all([get("session", {}, signal), get("lines", {}, signal)]);
  learnLines(lines);
  return session;
}

function Desk({ views }) {
  const { view: path, given } = useStore(address);
  const state = useStore(connection);
  const view = views.find((one) => one.path === path) ?? views[0];
  // No period's change counts, but a restart does: it may be another server now.
  const { data: session } = useReading(readSession, null, { periods: [] });
  // A hidden tab's title still tells of scarcity.
  const reading = useData("overview", { day: given.day }, { whileHidden: true });
  const overview = reading.data ?? (reading.error?.passing ? UNREAD : undefined);
  const day = overview?.day;
  const month = day && day.slice(0, 7);
  const watched = session?.participants ? month : null;

  useLayoutEffect(() => followChanges({ month: watched }), [watched]);
  useLayoutEffect(() => scrollTo(0, 0), [view, given.id]);
  useLayoutEffect(() => {
    document.title = `${overview?.scarcity ? "Scarcity! " : ""}${view.title} · Tallywatt`;
  });
  useShortcuts(views, day);

  // A view waits for the stream of changes, so that it can miss none that follows its first reading.
  const ready = session && overview && state !== "connecting" && !(overview.unread && view.needsPositions);
  const account = { participant: given.participant, subaccount: given.subaccount };
  return html`
    <${Header} views=${views} view=${view} session=${session} now=${overview?.now} state=${state} />
    <${Trouble} state=${state} />
    <${Main} state=${state} alarm=${html`<${Alarm} overview=${overview} />`}>
      <div class="heading">
        <h1>${view.title}${day && html`${" "}<span class="subtitle">${periodName(day)}</span>`}</h1>
        ${day && html`<${Filters} overview=${overview} given=${given} />`}
      </div>
      <div id="view" class="stack">
        ${
          ready
            ? html`<${Content} key=${view.path} ...${{ view, session, overview, day, month, given, account }} />`
            : html`<${Pending}
                  of=${reading}
                />${reading.error?.status === 400 && html`<a href=${here({ day: null })}>Show the latest day</a>`}`
        }
      </div>
    <//>
    <${Footer} views=${views} />
    ${session && given.explain && html`<${Explanation} asked=${given.explain} />`}
    <${Toast} />
  `;
}

/** Figures fade while their successors are read, and turn grey if they cannot be. */
function Main({ state, alarm, children }) {
  const { busy, problem } = useStore(freshness);
  const stale = Boolean(problem) || state === "disconnected";
  return html`<div id="alarm" class=${classes(stale && "stale")}>${alarm}</div>
    <main
      id="main"
      tabindex="-1"
      class=${classes(stale && "stale")}
      aria-busy=${busy || state === "connecting" || null}
    >
      ${children}
    </main>`;
}

function Content({ view: { View, needsPositions }, ...props }) {
  const [failure] = useErrorBoundary(console.error);
  const { overview, session, given } = props;
  if (failure) return html`<p class="callout warning" role="alert">This view cannot be shown: ${failure.message}</p>`;
  if (needsPositions && !overview.nearest_day && !(overview.day && given.id)) return html`<${Welcome} ...${session} />`;
  return html`${needsPositions && html`<${NearestDay} ...${overview} />`}<${View} ...${props} />`;
}
