// Many systems hide scroll bars, so a panel that can scroll further shows a "more" sign.

/** Gives each `.frame` the class `more-above` or `more-below` while its first child can scroll that way. */
export function watchOverflow(): void {
  const frames = [...document.querySelectorAll<HTMLElement>(".frame")];
  let isScheduled = false;

  function mark(): void {
    isScheduled = false;
    for (const frame of frames) {
      const { scrollTop, scrollHeight, clientHeight } = frame.children[0];
      // Up to 6 hidden pixels are only padding.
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
    // The child covers all of the frame but the "more" sign, so only a click on the sign has the frame as its target.
    frame.addEventListener("click", ({ target }) => {
      if (target === frame) frame.children[0].scrollBy(0, frame.clientHeight * 0.8);
    });
  }
  const changes = { subtree: true, childList: true, attributeFilter: ["aria-busy", "hidden", "open"] };
  new MutationObserver(schedule).observe(document.body, changes);
  for (const type of ["scroll", "input"]) addEventListener(type, schedule, { capture: true });
}
