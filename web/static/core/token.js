// The access token. Signing out in one tab ends it in all of them.

const TOKEN = "tallywatt.token";
// A tab cannot clear another's session storage. So each sign-out leaves a new mark where all tabs see it, and a
// tab's own token counts only while the mark is the one that it signed in under.
const MARK = "tallywatt.signed-out";

const mark = () => localStorage.getItem(MARK) ?? "";
const markAtLoad = mark();

export const token = {
  get() {
    const current = (sessionStorage.getItem(MARK) ?? "") === mark();
    return (current ? sessionStorage.getItem(TOKEN) : null) ?? localStorage.getItem(TOKEN);
  },
  set(secret, remember) {
    token.forget();
    sessionStorage.setItem(MARK, mark());
    (remember ? localStorage : sessionStorage).setItem(TOKEN, secret);
  },
  forget: () => [sessionStorage, localStorage].forEach((storage) => storage.removeItem(TOKEN)),
};

export function signOut() {
  localStorage.setItem(MARK, String(Date.now()));
  leaveIfSignedOut();
}

function leaveIfSignedOut() {
  if (mark() === markAtLoad) return;
  token.forget();
  location.reload();
}

addEventListener("storage", leaveIfSignedOut);
addEventListener("pageshow", leaveIfSignedOut); // The Back button can wake a page that heard nothing.
