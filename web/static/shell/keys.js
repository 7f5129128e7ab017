// Keyboard shortcuts.

import { go, there, useLayoutEffect } from "../kit.js";
import { stepDay } from "./filters.js";

export function useShortcuts(views, day) {
  useLayoutEffect(() => {
    function shortcut(event) {
      const typing = event.target.closest("input, select, textarea, dialog");
      if (typing || event.ctrlKey || event.metaKey || event.altKey) return;
      const numbered = views[event.key - 1];
      if (event.key === "/") document.querySelector("input[type=search]")?.focus();
      else if (day && (event.key === "[" || event.key === "]")) stepDay(day, event.key === "[" ? -1 : 1);
      else if (numbered) go(there(numbered.path));
      else return;
      event.preventDefault();
    }
    addEventListener("keydown", shortcut);
    return () => removeEventListener("keydown", shortcut);
  }, [views, day]);
}
