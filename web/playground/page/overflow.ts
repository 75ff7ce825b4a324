// Many systems hide scroll bars, so a panel that has more to show says so itself.

/** Keeps the classes `more-above` and `more-below` of each `.frame` true to its first child, which scrolls. */
export function watchOverflow(): void {
  const frames = [...document.querySelectorAll<HTMLElement>(".frame")];
  let isScheduled = false;

  function mark(): void {
    isScheduled = false;
    for (const frame of frames) {
      const { scrollTop, scrollHeight, clientHeight } = frame.children[0];
      // Less than this is only padding.
      frame.classList.toggle("more-above", scrollTop > 6);
      frame.classList.toggle("more-below", scrollHeight - clientHeight - scrollTop > 6);
    }
  }

  function schedule(): void {
    if (!isScheduled) requestAnimationFrame(mark);
    isScheduled = true;
  }

  const sizes = new ResizeObserver(schedule);
  for (const frame of frames) {
    sizes.observe(frame);
    // The box covers its frame, so a click on the frame itself is a click on the sign.
    frame.addEventListener("click", ({ target }) => {
      if (target === frame) frame.children[0].scrollBy(0, frame.clientHeight * 0.8);
    });
  }
  const changes = { subtree: true, childList: true, attributeFilter: ["aria-busy", "hidden", "open"] };
  new MutationObserver(schedule).observe(document.body, changes);
  for (const type of ["scroll", "input"]) addEventListener(type, schedule, { capture: true });
}
