// Reading from the server, and keeping what was read current, or else saying that it is not.

import { Problem, get } from "./api.js";
import { useLayoutEffect, useRef, useState } from "./html.js";
import { store } from "./store.js";
import { changes } from "./stream.js";

const LEAST_PAUSE_MS = 250;
const RETRY_MS = 3000;
const LONGEST_RETRY_MS = 60_000; // A question that breaks the server must not keep it replaying the log.

const readers = new Set();

/** Of all that is on screen: whether a first answer is awaited, and any problem that keeps figures from being read. */
export const freshness = store({ busy: false });

/** A GET of `/api/${path}`, as `useReading` keeps it. With a null path, nothing is read. */
export const useData = (path, query = {}, options = {}) =>
  useReading(path && ((signal) => get(path, query, signal)), [path, query], options);

/**
 * What `read(signal)` gives. It is called anew when `question`, any JSON value, changes. A null `read` reads nothing.
 *
 * Returns `data`; `busy`, while the question has no answer yet and `data` is the previous question's; `error`, if the
 * last try failed; `outdated`; and `update()`, which reads again. A failure that may pass is retried, and meanwhile the
 * page says that its figures are stale.
 *
 * `follow` says what a change on the server does:
 *   "live"   reads again;
 *   "hold"   reads again, but keeps `data` and sets `outdated` if the answer differs: for what someone is studying;
 *   "tell"   only sets `outdated`: for answers that replay the log;
 *   "never"  nothing: for answers that cannot change.
 * With `periods`, only changes to the lines of those days or months count; "" stands for any.
 * `everyMs` also reads by the clock. A hidden tab reads nothing until it is shown, unless `whileHidden`.
 */
export function useReading(read, question, options = {}) {
  const asked = JSON.stringify([Boolean(read), question]);
  const [shown, setShown] = useState({});
  const reader = useRef(null);
  const latest = useRef(null);
  latest.current = { read, follow: "live", ...options };
  useLayoutEffect(() => {
    if (!latest.current.read) return void setShown({});
    const mine = (reader.current = new Reader(latest, (state) => setShown({ ...state, asked })));
    return () => mine.stop();
  }, [asked]);
  const update = () => reader.current?.update();
  if (!read) return { busy: false, outdated: false, update };
  const { data, error, busy, outdated } = shown;
  return shown.asked === asked ? { data, error, busy, outdated, update } : { data, busy: true, update };
}

/** The life of one question. */
class Reader {
  state = { busy: true, outdated: false };
  #options;
  #show;
  #running = false;
  #wanted = false;
  #stopped = false;
  #failures = 0;
  #attempt;
  #timer;
  #unlisten;

  constructor(options, show) {
    this.#options = options;
    this.#show = show;
    this.#unlisten = changes.listen((change) => this.#hear(change));
    readers.add(this);
    summarise();
    this.#want();
  }

  stop() {
    this.#stopped = true;
    this.#unlisten();
    this.#attempt?.abort();
    clearTimeout(this.#timer);
    readers.delete(this);
    summarise();
  }

  update() {
    if (this.#stopped) return;
    this.#set({ busy: true, outdated: false });
    this.#attempt?.abort();
    this.#want();
  }

  /** Do any reading that was put off while the tab was hidden. */
  wake() {
    if (this.#wanted) this.#want();
  }

  #hear({ periods: changed, resumed }) {
    const { follow, periods } = this.#options.current;
    if (resumed && (this.#attempt || this.state.error)) {
      this.#attempt?.abort(); // A request to a server that died may never end.
      return this.#want();
    }
    const overlap = (one) => periods.some((period) => one.startsWith(period) || period.startsWith(one));
    if (follow === "never" || !(resumed || !periods || changed.some(overlap))) return;
    if (follow === "tell") this.#set({ outdated: true });
    else this.#want();
  }

  /** One reading at a time. A slow one earns a longer pause, so that an open page never starves the settlement. */
  async #want() {
    this.#wanted = true;
    if (this.#running) return;
    this.#running = true;
    const watched = () => !document.hidden || this.state.busy || this.#options.current.whileHidden;
    while (this.#wanted && !this.#stopped && watched()) {
      this.#wanted = false;
      const began = performance.now();
      await this.#read();
      const pause = this.state.busy ? 0 : Math.max(LEAST_PAUSE_MS, performance.now() - began);
      await new Promise((resume) => setTimeout(resume, pause));
    }
    this.#running = false;
  }

  async #read() {
    const { read, follow, everyMs } = this.#options.current;
    const { signal } = (this.#attempt = new AbortController());
    clearTimeout(this.#timer);
    let next;
    try {
      const data = await read(signal);
      const held = follow === "hold" && !this.state.busy && this.state.data !== undefined;
      next = held ? { outdated: JSON.stringify(data) !== JSON.stringify(this.state.data) } : { data };
      Object.assign(next, { error: undefined, readAt: Date.now() });
    } catch (error) {
      if (!(error instanceof Problem)) console.error(error);
      next = error.passing ? { error } : { error, data: undefined };
    }
    this.#attempt = null;
    if (signal.aborted) return;
    this.#set({ ...next, busy: false });
    this.#failures = next.error?.status === 500 ? this.#failures + 1 : 0;
    const wait = next.error?.passing ? Math.min(RETRY_MS * 2 ** this.#failures, LONGEST_RETRY_MS) : everyMs;
    if (wait) this.#timer = setTimeout(() => this.#want(), wait);
  }

  #set(change) {
    this.state = { ...this.state, ...change };
    if (!this.state.busy || this.state.data !== undefined) this.#show(this.state);
    summarise();
  }
}

function summarise() {
  const states = [...readers].map((reader) => reader.state);
  const failed = states.filter((state) => state.error?.passing);
  const times = (among) => among.map((state) => state.readAt).filter(Boolean);
  freshness.set({
    busy: states.some((state) => state.busy),
    problem: failed[0]?.error.message,
    readAt: times(failed).sort()[0] ?? times(states).sort().at(-1),
  });
}

document.addEventListener("visibilitychange", () => readers.forEach((reader) => reader.wake()));
