// In a narrow window, lesson.css pins Bytes above the lesson. This gives it the two lengths that CSS cannot find.

import { byId } from "../../shared/dom.ts";

export function measurePinnedBytes(): void {
  const { style } = document.documentElement;
  const bytes = byId("bytes");
  new ResizeObserver(() => style.setProperty("--bytes-height", `${bytes.offsetHeight}px`)).observe(bytes);

  // A phone's keyboard can push the top of the window off the screen. So can zooming, which Bytes must not follow.
  visualViewport?.addEventListener("scroll", ({ target }) => {
    const { offsetTop, scale } = target as VisualViewport;
    style.setProperty("--screen-top", `${scale > 1 ? 0 : offsetTop}px`);
  });
}
