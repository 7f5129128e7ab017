// What the layout gives an element, for what CSS cannot decide alone.

import { useLayoutEffect, useState } from "../core/html.js";

const PHONE = matchMedia("(max-width: 760px)"); // As in the style sheets.

/** The width of the element in `ref`, which must always be drawn. It is 0 until then. */
export function useWidth(ref) {
  const [width, setWidth] = useState(0);
  useLayoutEffect(() => {
    const element = ref.current;
    const observer = new ResizeObserver(() => setWidth(element.clientWidth));
    observer.observe(element);
    setWidth(element.clientWidth);
    return () => observer.disconnect();
  }, [ref]);
  return width;
}

export const onPhone = () => PHONE.matches;
