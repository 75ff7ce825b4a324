/** `rows` has a function for each row, which makes that many calls. The timer gives the microseconds of one call. */
export function timerFor(rows) {
  const batches = {};
  return async ({ row, milliseconds }) => {
    const batch = batches[row] ?? 1;
    const start = nextTick();
    let [calls, elapsed] = [0, 0];
    for (; elapsed < milliseconds; elapsed = performance.now() - start) {
      await rows[row](batch);
      calls += batch;
    }
    // The clock is read about four times in a millisecond, which keeps its cost out of the result.
    batches[row] = Math.ceil(calls / elapsed / 4);
    return (elapsed * 1000) / calls;
  };
}

/** workerd's clock counts whole milliseconds, so a turn starts just as it moves. */
function nextTick() {
  const before = performance.now();
  let now = before;
  while (now === before) now = performance.now();
  return now;
}
