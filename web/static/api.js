// The HTTP API, as any integrator would call it. The token goes in a header, never in an address.

const TOKEN = "tallywatt.token";

export class Problem extends Error {
  constructor(message, status = 0) {
    super(message);
    this.status = status;
  }
}

export const token = {
  get: () => sessionStorage.getItem(TOKEN) ?? localStorage.getItem(TOKEN),
  set: (secret, remember) => (remember ? localStorage : sessionStorage).setItem(TOKEN, secret),
  forget: () => [sessionStorage, localStorage].forEach((storage) => storage.removeItem(TOKEN)),
};

/** Null values are left out, and lists repeat. */
export function search(query) {
  const pairs = Object.entries(query).flatMap(([name, value]) => [value ?? []].flat().map((one) => [name, one]));
  return new URLSearchParams(pairs).toString();
}

/** A GET, or a POST if there is a body. */
export async function request(path, query = {}, { body, signal, secret = token.get() } = {}) {
  const headers = secret ? { Authorization: `Bearer ${secret}` } : {};
  if (body !== undefined) headers["Content-Type"] = "application/json";
  const method = body === undefined ? "GET" : "POST";
  let response;
  try {
    response = await fetch(`api/${path}?${search(query)}`, { method, headers, body, signal });
  } catch {
    throw new Problem("The server does not answer.");
  }
  if (response.ok) return response;
  if (response.status === 401) dispatchEvent(new Event("unauthorized"));
  const said = await response.json().catch(() => ({ error: `The server answered ${response.status}.` }));
  throw new Problem(said.error, response.status);
}

export const get = async (path, query) => (await request(path, query)).json();

export const post = async (path, query, value) => (await request(path, query, { body: JSON.stringify(value) })).json();

/** Save a reply as a file. A plain link could not carry the token. */
export async function save(response, name) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(await response.blob());
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
