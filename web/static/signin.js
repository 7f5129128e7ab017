// Asking for the token.

import { request, token } from "./api.js";
import { h } from "./dom.js";

export function signIn(wasRefused) {
  const secret = h("input", {
    type: "password",
    id: "secret",
    required: true,
    autocomplete: "current-password",
    spellcheck: "false",
  });
  const remember = h("input", { type: "checkbox" });
  const problem = h(
    "p.problem",
    { role: "alert" },
    wasRefused && "The server no longer knows the token that was in use.",
  );

  async function onsubmit(event) {
    event.preventDefault();
    const given = secret.value.trim();
    try {
      if (!/^[!-~]+$/.test(given)) throw new Error("That is not a token. One starts with tw_.");
      await request("session", {}, { secret: given });
    } catch (error) {
      problem.textContent = error.status === 401 ? "The server does not know this token." : error.message;
      return;
    }
    token.set(given, remember.checked);
    location.reload();
  }

  return h(
    "form.card.form.sign-in",
    { onsubmit },
    h("h1", null, "Sign in"),
    h("p.note", null, "Whoever runs this server can make you a token with ", h("code", null, "tallywatt token"), "."),
    h("label", { for: "secret" }, "Access token"),
    secret,
    h("label.check", null, remember, "Remember it on this device"),
    problem,
    h("button.primary", null, "Sign in"),
  );
}
