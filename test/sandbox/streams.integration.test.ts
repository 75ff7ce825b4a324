import { once } from "node:events";
import { RequestEnvelope, ResponseEnvelope } from "barewire/envelope";
import { createClient, paymentIntent } from "barewire/intents";
import { Messaging } from "barewire/messages";
import { expect, test, vi } from "vitest";
import { fakeClock } from "../helpers/clock.ts";
import { WebSocket } from "../helpers/peer-server.ts";
import { payment, setUp } from "../helpers/sandbox.ts";

const { openMessageStream: plain, openMessageStreamWithKeepAlive: keepAlive } = Messaging;

async function start() {
  const { sandbox, url, code } = await setUp();
  const intent = await paymentIntent(payment);
  await code.createIntent(intent);
  const socketUrl = url.replace("http", "ws");
  const rendezvousKey = { value: intent.rendezvous.publicKey };
  const signature = { value: await intent.rendezvous.sign(plain.request.encode({ rendezvousKey })) };

  /** Sends one request on a new socket, and collects the envelopes that come back. */
  async function open({ service, method, request }, value) {
    const socket = new WebSocket(socketUrl);
    const replies = [];
    socket.on("message", (data) => replies.push(ResponseEnvelope.decode(data)));
    await once(socket, "open");
    socket.send(RequestEnvelope.encode({ service, method, body: request.encode(value) }));
    await once(socket, "message");
    return { socket, replies };
  }
  return { sandbox, intent, open, rendezvousKey, signature, code: createClient({ url, socketUrl, WebSocket }) };
}

test("a merchant who streams first gets old and new messages, and locks the payer out until the loop is left", async () => {
  const { sandbox, code, intent } = await start();
  await sandbox.scan(intent.id);
  const messages = code.messages(intent);
  expect((await messages.next()).value.kind.case).toBe("codeScanned");
  await sandbox.releaseStream(intent.id);
  await expect(sandbox.holdStream(intent.id)).rejects.toMatchObject({ code: "aborted" });
  await sandbox.approve(intent.id);
  expect((await messages.next()).value.kind.case).toBe("intentSubmitted");
  await messages.return();
  await vi.waitFor(() => sandbox.holdStream(intent.id));
});

test("a held stream is refused, and a released one is not", async () => {
  const { sandbox, intent, open, rendezvousKey } = await start();
  await sandbox.holdStream(intent.id);
  expect((await open(plain, { rendezvousKey })).replies[0].message).toBe("[aborted] stream already exists");
  await sandbox.releaseStream(intent.id);
  const [{ body }] = (await open(plain, { rendezvousKey })).replies;
  expect(plain.response.decode(body).messages[0].kind.case).toBe("requestToReceiveBill");
});

test("the keep-alive stream needs a signed request first", async () => {
  const { open, rendezvousKey } = await start();
  const refusal = async (kind, value) =>
    (await open(keepAlive, { requestOrPong: { case: kind, value } })).replies[0].message;
  expect(await refusal("pong", {})).toContain("[invalid_argument]");
  expect(await refusal("request", { rendezvousKey })).toContain("signature is missing");
  expect(await refusal("request", { rendezvousKey, signature: { value: new Uint8Array(64).fill(1) } })).toContain(
    "[unauthenticated]",
  );
});

test.each([
  ["plain", 60_000, "[deadline_exceeded]"],
  ["keep-alive", 10_000, "[aborted]"],
])("a silent %s stream ends after %d ms, and is free again", async (kind, lifetimeMs, status) => {
  const { sandbox, intent, open, rendezvousKey, signature } = await start();
  fakeClock();
  const value = { rendezvousKey, signature };
  const { socket, replies } = await (kind === "plain"
    ? open(plain, value)
    : open(keepAlive, { requestOrPong: { case: "request", value } }));
  await vi.advanceTimersByTimeAsync(lifetimeMs - 1);
  await expect(sandbox.holdStream(intent.id)).rejects.toMatchObject({ code: "aborted" });
  vi.advanceTimersByTime(1);
  await once(socket, "close");
  expect(replies.at(-1).message).toContain(status);
  await sandbox.holdStream(intent.id);
});
