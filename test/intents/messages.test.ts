import { expect, test } from "vitest";
import { setUp } from "./peer-client.ts";

test.each(["socket", "polling"])("by %s, each message comes once across a lost connection", async (by) => {
  const { peer, code, intent, key } = await setUp({ by });
  await code.createIntent(intent);
  peer.emit(key, "codeScanned");
  const messages = code.messages(intent);
  const next = async () => (await messages.next()).value?.kind?.case;
  expect(await next()).toBe("codeScanned");
  await expect.poll(() => peer.pongs).toBe(by === "socket" ? 1 : 0);
  peer.cutSockets();
  peer.faults.push("drop");
  peer.pay(key);
  expect(await next()).toBe("intentSubmitted");
  peer.emit(key, "webhookCalled");
  expect(await next()).toBe("webhookCalled");
  expect(peer.opened).toBe(by === "socket" ? 2 : 0);
  await messages.return();
  await expect.poll(peer.openSockets).toBe(0);
});
