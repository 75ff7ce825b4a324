import { expect, test, vi } from "vitest";
import { Messaging } from "../../src/messages/messaging.ts";
import { addMessage, Store, takeStream } from "../../src/sandbox/store.ts";
import { plainStream } from "../../src/sandbox/streams.ts";
import { fakeClock } from "../helpers/clock.ts";

test("a stream whose request was cancelled is free again at the end of its lifetime", async () => {
  fakeClock();
  const store = new Store(1);
  const record = store.open("1".repeat(32));
  addMessage(record, {});
  const request = Messaging.openMessageStream.request.encode({ rendezvousKey: { value: new Uint8Array(32) } });
  await plainStream(store, request, undefined).next();
  const takeOver = () => takeStream(record, () => {});
  await vi.advanceTimersByTimeAsync(30_000);
  expect(takeOver).toThrow("stream already exists");

  // A worker drops a cancelled request's timers, and runs none of its code again.
  const now = Date.now();
  vi.clearAllTimers();
  vi.setSystemTime(now + 30_000);
  expect(takeOver).not.toThrow();
});
