// Asking for the token.

import { token } from "../core/token.js";
import { Field, Form, html, request, useLayoutEffect } from "../kit.js";

async function signIn({ secret: typed, remember }) {
  const secret = typed.trim();
  if (!/^[!-~]+$/.test(secret)) throw new Error("That is not a token. One starts with tw_.");
  await request("session", {}, { secret }).catch((error) => {
    throw error.status === 401 ? new Error("The server does not know this token.") : error;
  });
  token.set(secret, Boolean(remember));
  location.reload();
}

export function SignIn({ hadToken }) {
  useLayoutEffect(() => {
    document.title = "Sign in · Tallywatt";
    document.querySelector("input").focus();
  }, []);
  return html`<${Form} class="card form sign-in" submit="Sign in" onSubmit=${signIn}>
    <h1>Sign in</h1>
    <p class="note">Whoever runs this server can make you a token with <code>tallywatt token</code>.</p>
    ${hadToken && html`<p class="problem">The server no longer knows the token that was in use.</p>`}
    <${Field} label="Access token" name="secret" type="password" required autocomplete="current-password" />
    <${Field} label="Remember it on this device" name="remember" type="checkbox" />
  <//>`;
}
