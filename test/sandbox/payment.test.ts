// Whole payments, from the merchant's client through the proxy and the sandbox to the webhook, all in this process.
import { paymentIntent, verifyWebhook } from "barewire/intents";
import { expect, test, vi } from "vitest";
import { fakeClock } from "../helpers/clock.ts";
import { login, payment, setUpInProcess } from "../helpers/sandbox.ts";

const HOOK = "http://shop.test/hook";

/** An intent that is ready to be paid. `receive` stands in for the `fetch` that delivers its webhook. */
async function order(receive, change = {}) {
  const { sandbox, code, endpoint } = await setUpInProcess({ fetch: receive });
  const intent = await paymentIntent({ ...payment, ...change });
  await code.createIntent(intent);
  await code.registerWebhook(intent.id, HOOK);
  return { sandbox, code, endpoint, intent };
}

test("a payment is created, scanned and approved, and its webhook proves it", async () => {
  const receive = vi.fn(async () => new Response());
  const { sandbox, code, intent } = await order(receive, { login });
  expect(await code.getStatus(intent.id)).toMatchObject({ exists: true, codeScanned: false, intentSubmitted: false });

  await sandbox.scan(intent.id);
  expect(await code.getStatus(intent.id)).toMatchObject({ codeScanned: true, intentSubmitted: false });
  expect(receive).not.toHaveBeenCalled();

  await sandbox.approve(intent.id);
  expect(await code.waitFor(intent)).toBe("submitted");
  expect(receive).toHaveBeenCalledExactlyOnceWith(HOOK, expect.objectContaining({ method: "POST" }));
  const [[, { body: token }]] = receive.mock.calls;
  const user = await code.getUserId(intent.id, login.verifier);
  expect(user).toBeTypeOf("string");
  expect(await verifyWebhook(token, { publicKey: sandbox.publicKey, expect: payment })).toMatchObject({
    intent: intent.id,
    amount: 0.25,
    state: "SUBMITTED",
    user,
  });
});

test("a payment that is rejected sends no webhook", async () => {
  const receive = vi.fn();
  const { sandbox, code, intent } = await order(receive);
  await sandbox.reject(intent.id);
  expect(await code.waitFor(intent)).toBe("rejected");
  expect(await code.getStatus(intent.id)).toMatchObject({ exists: true, intentSubmitted: false });
  expect(receive).not.toHaveBeenCalled();
});

test("a webhook fails after 3 seconds, and can be delivered again", async () => {
  const receive = vi.fn(async () => new Response());
  const stalled = new Promise((called) => {
    receive.mockImplementationOnce((_, { signal }) => {
      called(signal);
      return new Promise(() => {});
    });
  });
  const { sandbox, code, endpoint, intent } = await order(receive);
  await expect(sandbox.redeliver(intent.id)).rejects.toMatchObject({ code: "failed_precondition" });

  fakeClock();
  const approval = sandbox.approve(intent.id);
  const signal = await stalled;
  await vi.advanceTimersByTimeAsync(2999);
  expect(signal.aborted).toBe(false);
  await vi.advanceTimersByTimeAsync(1);
  expect(signal.aborted).toBe(true);
  const { webhook } = await approval;
  expect(webhook).toMatchObject({ delivered: false, problem: expect.stringContaining("3000 ms") });

  const again = await endpoint.fetch(`${endpoint.url}/sandbox/redeliver/${intent.id}`, { method: "POST" });
  expect(await again.json()).toMatchObject({ delivered: true, token: webhook.token });
  expect((await code.pollMessages(intent)).map(({ kind }) => kind.case)).toContain("webhookCalled");
});
