import { describe, expect, test } from "vitest";
import { setUp } from "./peer-client.ts";

describe.each(["socket", "polling"])("waitFor by %s", (by) => {
  test.each(["submitted", "rejected", "aborted", "timeout"])("ends as %s and goes quiet", async (ending) => {
    const { peer, code, intent, key } = await setUp({ by });
    const controller = new AbortController();
    const options = { signal: controller.signal, timeoutMs: ending === "timeout" ? 400 : 4000 };
    const outcome = code.waitFor(intent, options).catch((error) => error.code);
    if (ending !== "timeout") await expect.poll(() => peer.calls).toContain("getStatus");
    if (ending === "submitted") peer.pay(key);
    if (ending === "rejected") peer.emit(key, "clientRejectedPayment");
    if (ending === "aborted") controller.abort();
    expect(await outcome).toBe(ending);
    await expect.poll(peer.openSockets).toBe(0);
    // A call may still have been on its way.
    const limit = peer.calls.length + 1;
    await new Promise((resolve) => setTimeout(resolve, 60));
    expect(peer.calls.length).toBeLessThanOrEqual(limit);
  });
});
