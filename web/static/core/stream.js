// Server-sent events, read with fetch because EventSource cannot send a token.

import { request } from "./api.js";
import { store } from "./store.js";

const SILENT_MS = 10_000; // The server speaks every three seconds.
const LONGEST_PAUSE_MS = 4000;

/** "connecting", "disconnected", or the state that the server last gave. */
export const connection = store("connecting");

/** The latest change: the `periods` whose lines changed, and `resumed` if others may have been missed before it. */
export const changes = store({ periods: [] });

/** Have all that follows the server read again, as after a write that moves no amount. */
export const readAgain = () => changes.set({ ...changes.get(), periods: [], resumed: false });

/** Keep `connection` and `changes` up to date. Returns a function that stops. */
export function followChanges(query) {
  let resumed = connection.get() !== "connecting";
  return follow(query, ({ state, now, periods }) => {
    if (state !== connection.get()) connection.set(state);
    if (state !== "disconnected") changes.set({ periods, now, resumed });
    resumed = state === "disconnected";
  });
}

/** Calls `onChange` with each change, and with the state "disconnected" when the stream breaks. Returns a stopper. */
function follow(query, onChange) {
  let stopped = false;
  let attempt;
  let pause = 250;

  async function listen() {
    const { signal } = (attempt = new AbortController());
    const patience = () => setTimeout(() => attempt.abort(), SILENT_MS);
    let silence = patience();
    try {
      const response = await request("changes", query, { signal });
      const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
      let unread = "";
      for (let chunk; !(chunk = await reader.read()).done;) {
        clearTimeout(silence);
        silence = patience();
        pause = 250;
        const lines = (unread + chunk.value).split("\n");
        unread = lines.pop();
        for (const line of lines) if (line.startsWith("data: ")) onChange(JSON.parse(line.slice(6)));
      }
    } finally {
      clearTimeout(silence);
    }
  }

  (async () => {
    while (!stopped) {
      await listen().catch(() => {}); // However it ended, the remedy is the same.
      if (stopped) return;
      onChange({ state: "disconnected" });
      await new Promise((resume) => setTimeout(resume, (pause = Math.min(pause * 2, LONGEST_PAUSE_MS))));
    }
  })();

  return () => {
    stopped = true;
    attempt.abort();
  };
}
