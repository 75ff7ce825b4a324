// RFC 6455 from a client that writes its own bytes.
import { once } from "node:events";
import { connect } from "node:net";
import { buffer } from "node:stream/consumers";
import { serve } from "barewire/node";
import { expect, onTestFinished, test } from "vitest";

const HANDSHAKE = [
  "GET / HTTP/1.1",
  "Host: a.test",
  "Upgrade: WebSocket",
  "Connection: keep-alive, Upgrade",
  "Sec-WebSocket-Version: 13",
  "Sec-WebSocket-Key: dGhlIHNhbXBsZSBub25jZQ==",
  "\r\n",
].join("\r\n");

/** Gives all that the server sent before it hung up, and the messages that its handler got. */
async function exchange(handshake, hex = "") {
  const messages = [];
  const { url, close } = await serve({
    fetch: () => new Response(null, { status: 404 }),
    accept: (socket) => socket.addEventListener("message", ({ data }) => messages.push(data)),
  });
  onTestFinished(close);
  const socket = connect(Number(new URL(url).port), "127.0.0.1");
  await once(socket, "connect");
  socket.write(Buffer.concat([Buffer.from(handshake), Buffer.from(hex, "hex")]));
  const reply = await buffer(socket);
  const end = reply.indexOf("\r\n\r\n") + 4;
  return { head: reply.toString("latin1", 0, end), frames: reply.toString("hex", end), messages };
}

/** A short frame with a mask of zeros. */
const frame = (first, hex = "") => `${first}${(0x80 + hex.length / 2).toString(16)}00000000${hex}`;
const codeHex = (code) => code.toString(16).padStart(4, "0");
const closeWith = (code, reason = "") => frame("88", codeHex(code) + reason);

test.each([
  ["HTTP/1.0", "HTTP/1.1", "HTTP/1.0"],
  ["POST", "GET", "POST"],
  ["no host", "Host: a.test\r\n", ""],
  ["version 8", "Version: 13", "Version: 8"],
  ["no key", /Sec-WebSocket-Key.*\r\n/, ""],
  ["two keys", /Sec-WebSocket-Key.*\r\n/, "$&$&"],
  ["a short key", /dGhl.*/, "c2hvcnQ="],
  ["a long key", /dGhl.*/, "A".repeat(24)],
  ["a key that is not base64", "dGhl", "!!!!"],
])("a handshake with %s is refused", async (_, from, to) => {
  expect((await exchange(HANDSHAKE.replace(from, to), frame("88"))).head).toMatch(/^HTTP\/1.1 400 /);
});

test.each([
  ["an empty close", frame("88"), 1000],
  ["a close with a reason", closeWith(1000, "c3a9"), 1000],
  ...[1001, 1003, 1007, 1014, 3000, 4999].map((code) => [`the code ${code}`, closeWith(code), code]),
  ...[0, 999, 1004, 1005, 1006, 1015, 2999, 5000].map((code) => [`the code ${code}`, closeWith(code), 1002]),
  ["a close of one byte", frame("88", "0c"), 1002],
  ["a reason that is not UTF-8", closeWith(1000, "ff"), 1007],
  ["text that is not UTF-8", frame("81", "61ff"), 1007],
  ["a surrogate", frame("81", "eda080"), 1007],
  ["text that ends within a character", frame("01", "61") + frame("80", "c3"), 1007],
  ["a reserved bit", frame("c2"), 1002],
  ["a reserved opcode", frame("83"), 1002],
  ["a reserved control opcode", frame("8b"), 1002],
  ["a ping in fragments", frame("09"), 1002],
  ["a ping of 126 bytes", "89fe007e", 1002],
  ["a continuation of nothing", frame("80"), 1002],
  ["a message within a message", frame("02") + frame("82"), 1002],
  ["a short length in two bytes", "82fe007d", 1002],
  ["a short length in eight bytes", "82ff000000000000ffff", 1002],
  ["a length with its top bit set", "82ff8000000000010000", 1002],
  ["a length over the limit", "82ff7fffffffffffffff", 1009],
])("%s (%s) is answered with %i, and gives no message", async (_, hex, code) => {
  expect(await exchange(HANDSHAKE, hex)).toMatchObject({ frames: `8802${codeHex(code)}`, messages: [] });
});

test("text may be cut within a character and keeps its byte order mark, and nothing follows a close", async () => {
  const hex = frame("01", "efbbbfc3") + frame("89", "07") + frame("80", "a9") + frame("88") + frame("81", "61");
  expect(await exchange(HANDSHAKE, hex)).toEqual({
    head: expect.stringContaining("sec-websocket-accept: s3pPLMBiTxaQ9kYGzzhZRbK+xOo="),
    frames: "8a0107880203e8",
    messages: ["\ufeffé"],
  });
});
