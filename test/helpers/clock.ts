import { onTestFinished, vi } from "vitest";

/** Stops time until the test ends. `vi.advanceTimersByTimeAsync` moves it on. */
export function fakeClock(now = Date.now()) {
  vi.useFakeTimers({ now, toFake: ["setTimeout", "clearTimeout", "Date", "performance"] });
  onTestFinished(() => void vi.useRealTimers());
}
