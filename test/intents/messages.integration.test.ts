import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { order, setUp } from "../helpers/peer-client.ts";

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

test("the platform's own WebSocket works, and the process then ends by itself", async () => {
  const { peer, code, intent, key } = await setUp();
  await code.createIntent(intent);
  const source = `
    import { createClient, paymentIntent } from "barewire/intents";
    const intent = await paymentIntent(${JSON.stringify({ ...order, clientSecret: intent.clientSecret })});
    console.log(await createClient(${JSON.stringify({ url: peer.url, socketUrl: peer.socketUrl })}).waitFor(intent));`;
  const child = promisify(execFile)(process.execPath, [
    "--experimental-websocket",
    "--input-type=module",
    "-e",
    source,
  ]);
  await expect.poll(() => peer.pongs, { timeout: 20_000 }).toBe(1);
  peer.pay(key);
  expect((await child).stdout).toBe("submitted\n");
});

test("a silent socket is closed and replaced, and the tenth failure in a row is thrown", async () => {
  const sockets = [];
  class SilentSocket extends EventTarget {
    place = sockets.push(this);
    close() {
      this.closed = true;
    }
  }
  const { code, intent } = await setUp({ by: "socket", WebSocket: SilentSocket, timeoutMs: 5 });
  await expect(code.messages(intent).next()).rejects.toMatchObject({
    code: "network",
    message: expect.stringContaining("silent"),
  });
  expect(sockets.map((socket) => socket.closed)).toEqual(Array(10).fill(true));
});
