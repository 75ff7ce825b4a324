import { getEventListeners } from "node:events";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { Deadline, sleep, withDeadline } from "../../src/support/deadline.ts";

const errors = { timedOut: (ms) => new Error(`${ms} ms`), aborted: () => new Error("aborted") };
const never = () => new Promise(() => {});

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

test("work that ignores its signal is still cut short, and is told", async () => {
  const work = vi.fn(never);
  const outcome = expect(withDeadline(50, undefined, errors, work)).rejects.toThrow("50 ms");
  await vi.advanceTimersByTimeAsync(50);
  await outcome;
  expect(work.mock.calls[0][0].aborted).toBe(true);
});

test("work is not started once the signal has fired", async () => {
  const work = vi.fn(never);
  await expect(withDeadline(50, AbortSignal.abort(), errors, work)).rejects.toThrow("aborted");
  expect(work).not.toHaveBeenCalled();
});

test("finished work leaves no timer and no listener, and its signal does not fire", async () => {
  const { signal } = new AbortController();
  const inner = await withDeadline(50, signal, errors, async (inner) => inner);
  expect([vi.getTimerCount(), getEventListeners(signal, "abort").length, inner.aborted]).toEqual([0, 0, false]);
});

test.each([2 ** 31, Number.POSITIVE_INFINITY])("a time of %d ms does not overflow the timer", (timeoutMs) => {
  const deadline = new Deadline(timeoutMs, undefined, errors);
  vi.advanceTimersByTime(1000);
  expect(deadline.hasEnded).toBe(false);
});

test("restart gives the whole time again", () => {
  const deadline = new Deadline(50, undefined, errors);
  vi.advanceTimersByTime(40);
  deadline.restart();
  vi.advanceTimersByTime(40);
  expect([deadline.hasEnded, deadline.remainingMs]).toEqual([false, 10]);
  vi.advanceTimersByTime(10);
  expect(() => deadline.throwIfEnded()).toThrow("50 ms");
});

test("a signal ends a sleep and its timer", async () => {
  const controller = new AbortController();
  const sleeping = sleep(50, controller.signal);
  controller.abort();
  await sleeping;
  expect(vi.getTimerCount()).toBe(0);
});
