import { expect, test, vi } from "vitest";
import { fakeClock } from "../helpers/clock.ts";
import { HOOK, setUp } from "../helpers/peer-client.ts";
import type { Fault } from "../helpers/peer-server.ts";

const passing: Fault[] = [
  "drop",
  "lose",
  ...[429, 502, 503, 504].map((http) => ({ http })),
  { error: "[unavailable]" },
];
test.each(passing)("retries after %j", async (fault) => {
  const { peer, code, intent, key } = await setUp();
  peer.faults.push(fault);
  expect((await code.createIntent(intent)).id).toBe(intent.id);
  peer.faults.push(fault);
  await code.registerWebhook(intent.id, HOOK);
  expect([peer.calls.length, peer.webhook(key)]).toEqual([4, HOOK]);
});

test.each<[Fault, string]>([
  [{ http: 400 }, "http"],
  [{ http: 500 }, "http"],
  [{ error: "[invalid_argument]" }, "remote"],
  [{ http: 429, retryAfter: "3600" }, "http"],
  ["stall", "timeout"],
])("does not retry after %j", async (fault, expected) => {
  const { peer, code, intent } = await setUp({ timeoutMs: 500 });
  peer.faults.push(fault);
  await expect(code.createIntent(intent)).rejects.toMatchObject({ code: expected });
  expect(peer.calls).toHaveLength(1);
});

test("honours Retry-After and the limit on retries", async () => {
  fakeClock(0);
  const answers = [{ status: 429, headers: { "retry-after": "0.3" } }, { status: 502 }];
  const times = [];
  const fetch = async () => {
    times.push(Date.now());
    return new Response(null, answers.shift());
  };
  const { code, intent } = await setUp({ fetch, retries: 1 });
  const failure = code.getStatus(intent.id).catch((error) => error);
  await vi.advanceTimersByTimeAsync(1000);
  expect(await failure).toMatchObject({ httpStatus: 502 });
  expect(times).toEqual([0, 300]);
});

test("an intent that was paid while its reply was lost counts as created, for that call only", async () => {
  const { peer, code, intent, key } = await setUp();
  peer.faults.push("lose");
  peer.onLost = () => peer.pay(key);
  expect((await code.createIntent(intent)).id).toBe(intent.id);
  await expect(code.createIntent(intent)).rejects.toMatchObject({ status: "invalid_argument" });
});

test("a refusal that could not be looked into is not reported as final", async () => {
  const { peer, code, intent } = await setUp({ retries: 1 });
  peer.faults.push("lose", { error: "[invalid_argument] paid" }, "drop", "drop");
  await expect(code.createIntent(intent)).rejects.toMatchObject({ code: "network" });
});
