// Light or dark: the system's choice, until the user makes another.

const KEY = "tallywatt.theme";
const system = matchMedia("(prefers-color-scheme: dark)");

export function themeSwitch(button) {
  const preferred = () => (system.matches ? "dark" : "light");
  const other = () => (document.documentElement.dataset.theme === "dark" ? "light" : "dark");

  function apply() {
    document.documentElement.dataset.theme = localStorage.getItem(KEY) ?? preferred();
    button.ariaLabel = button.title = `Switch to the ${other()} theme`;
    dispatchEvent(new Event("themed"));
  }

  button.onclick = () => {
    if (other() === preferred()) localStorage.removeItem(KEY);
    else localStorage.setItem(KEY, other());
    apply();
  };
  system.onchange = apply;
  apply();
}
