// Server-sent events, read with fetch because EventSource cannot send a token.

import { request } from "./api.js";

const SILENT_MS = 10_000; // The server speaks every three seconds.
const LONGEST_PAUSE_MS = 4000;

/** Calls `onChange` with each change, and with the state "disconnected" when the stream breaks. Returns a stopper. */
export function follow(query, onChange) {
  let stopped = false;
  let connection;
  let pause = 250;

  async function listen() {
    const { signal } = (connection = new AbortController());
    const patience = () => setTimeout(() => connection.abort(), SILENT_MS);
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
    connection.abort();
  };
}
