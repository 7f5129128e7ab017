// Light or dark: the system's choice, until the user makes another.

import { store } from "./store.js";

const KEY = "tallywatt.theme";
const system = matchMedia("(prefers-color-scheme: dark)");
const preferred = () => (system.matches ? "dark" : "light");

export const theme = store(null);

export function chooseTheme(name) {
  if (name === preferred()) localStorage.removeItem(KEY);
  else localStorage.setItem(KEY, name);
  apply();
}

function apply() {
  theme.set((document.documentElement.dataset.theme = localStorage.getItem(KEY) ?? preferred()));
}

system.onchange = apply;
apply();
