// The HTTP API, as any integrator would call it. The token goes in a header, never in an address.

import { store } from "./store.js";
import { token } from "./token.js";

export class Problem extends Error {
  /** `status` is HTTP's, or 0 if no whole answer came. */
  constructor(message, status = 0) {
    super(message);
    this.status = status;
  }

  /** Whether the same request may succeed later. */
  get passing() {
    return this.status === 0 || this.status >= 500;
  }
}

/** Null until the server asks for a token. Then `hadToken` says whether it refused one. */
export const refusal = store(null);

/** Null values are left out, and lists repeat. */
export function search(query) {
  const pairs = Object.entries(query).flatMap(([name, value]) => [value ?? []].flat().map((one) => [name, one]));
  return new URLSearchParams(pairs).toString();
}

/** The command line shares the server's messages. A clause that names one of its flags is of no use here. */
const withoutFlags = (message) => message.replace(/[,;] (with|add|pass) --[a-z][^,;]*/g, "");

const unanswered = () => Promise.reject(new Problem("The server does not answer."));

/** A GET, or a POST if there is a body. Gives the response, or throws a Problem. */
export async function request(path, query = {}, { body, signal, secret = token.get() } = {}) {
  const headers = secret ? { Authorization: `Bearer ${secret}` } : {};
  if (body !== undefined) headers["Content-Type"] = "application/json";
  const method = body === undefined ? "GET" : "POST";
  const response = await fetch(`api/${path}?${search(query)}`, { method, headers, body, signal }).catch(unanswered);
  if (response.ok) return response;
  if (response.status === 401 && !refusal.get()) {
    refusal.set({ hadToken: Boolean(secret) });
    token.forget();
  }
  const said = await response.json().catch(() => ({ error: `The server answered ${response.status}.` }));
  throw new Problem(withoutFlags(said.error), response.status);
}

export const get = async (path, query, signal) => (await request(path, query, { signal })).json().catch(unanswered);

export const post = async (path, query, value, signal) =>
  (await request(path, query, { body: JSON.stringify(value), signal })).json().catch(unanswered);

/** Save a reply as a file. A plain link could not carry the token. */
export async function save(response, name) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(await response.blob().catch(unanswered));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** A file as the API takes it: its name, and its bytes in base64. */
export function upload(file) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve({ name: file.name, content: reader.result.split("base64,")[1] ?? "" });
    reader.onerror = () => reject(new Error(`${file.name} cannot be read. It may be a folder.`));
    reader.readAsDataURL(file);
  });
}
