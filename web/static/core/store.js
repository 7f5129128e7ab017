// A value that lives outside the components, such as the address, and that they can follow.

import { useLayoutEffect, useState } from "./html.js";

export function store(value) {
  const listeners = new Set();
  return {
    get: () => value,
    set(next) {
      value = next;
      for (const listener of [...listeners]) listener(value);
    },
    /** Returns a function that ends the listening. */
    listen(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
  };
}

/** The store's value. The component is drawn again when it changes. */
export function useStore(source) {
  const [, setSeen] = useState(source.get());
  useLayoutEffect(() => {
    setSeen(source.get());
    return source.listen(setSeen);
  }, [source]);
  return source.get();
}
