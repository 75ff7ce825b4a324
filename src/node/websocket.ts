// The server's side of a WebSocket (RFC 6455), which Node does not have. It has what a proxy needs, and no extensions.
import { createHash } from "node:crypto";
import { IncomingMessage } from "node:http";
import type { Duplex } from "node:stream";
import { finishOutput, type Output, writeRaw } from "../bytes/output.ts";
import { decodeUtf8 } from "../bytes/utf8.ts";
import type { ServerSocket } from "../support/handler.ts";

const [CONTINUATION, TEXT, BINARY, CLOSE, PING, PONG] = [0, 1, 2, 8, 9, 10];
const FINAL = 0x80;
const [NORMAL, PROTOCOL_ERROR, NOT_UTF8, TOO_LARGE] = [1000, 1002, 1007, 1009];
/** How long a peer has to read what is left and hang up, after a close frame. */
const LINGER_MS = 120_000;

/** Upgrades only to WebSocket. Node would also upgrade for the "Upgrade: h2c" that some clients add to a plain POST. */
export class UpgradableMessage extends IncomingMessage {
  declare private asksUpgrade: boolean;

  get upgrade(): boolean {
    return this.asksUpgrade && (this.method === "CONNECT" || this.headers.upgrade?.toLowerCase() === "websocket");
  }

  set upgrade(value: boolean) {
    this.asksUpgrade = value;
  }
}

/** Completes the opening handshake. If the request is not a valid one, replies with 400 and returns undefined. */
export function upgrade(
  request: IncomingMessage,
  socket: Duplex,
  head: Buffer,
  maxBytes: number,
): ServerSocket | undefined {
  if (!isHandshake(request)) {
    socket.end("HTTP/1.1 400 Bad Request\r\nconnection: close\r\nsec-websocket-version: 13\r\n\r\n", () =>
      socket.destroy(),
    );
    return undefined;
  }
  const key = request.headers["sec-websocket-key"];
  const accept = createHash("sha1").update(`${key}258EAFA5-E914-47DA-95CA-C5AB0DC85B11`).digest("base64");
  socket.write(
    `HTTP/1.1 101 Switching Protocols\r\nupgrade: websocket\r\nconnection: upgrade\r\nsec-websocket-accept: ${accept}\r\n\r\n`,
  );
  socket.unshift(head);
  return new NodeSocket(socket, maxBytes);
}

/** Checks the rules of section 4.2.1. The key is 16 bytes in base64. */
function isHandshake({ method, httpVersion, headers }: IncomingMessage): boolean {
  return (
    method === "GET" &&
    httpVersion === "1.1" &&
    headers.host !== undefined &&
    headers.upgrade?.toLowerCase() === "websocket" &&
    headers["sec-websocket-version"] === "13" &&
    /^[A-Za-z\d+/]{22}==$/.test(headers["sec-websocket-key"] ?? "")
  );
}

/** The code that answers a close frame. Its payload is empty, or a code and then a reason in UTF-8. */
function answerToClose(payload: Uint8Array): number {
  if (payload.length === 0) return NORMAL;
  const code = (payload[0] << 8) | payload[1];
  if (payload.length === 1 || !maySend(code)) return PROTOCOL_ERROR;
  return decodeUtf8(payload.subarray(2)) === undefined ? NOT_UTF8 : code;
}

/** The other codes are unassigned, or only for reporting a close that had no code (section 7.4). */
function maySend(code: number): boolean {
  return (code >= 1000 && code <= 1003) || (code >= 1007 && code <= 1014) || (code >= 3000 && code <= 4999);
}

/** A length up to 125 fits the second byte. There, 126 says that two bytes of length follow, and 127 says eight. */
function frameHeader(opcode: number, length: number): Uint8Array {
  if (length < 126) return Uint8Array.of(FINAL | opcode, length);
  if (length < 65_536) return Uint8Array.of(FINAL | opcode, 126, length >> 8, length);
  const header = Buffer.from([FINAL | opcode, 127, 0, 0, 0, 0, 0, 0, 0, 0]);
  header.writeUIntBE(length, 4, 6);
  return header;
}

class NodeSocket extends EventTarget implements ServerSocket {
  binaryType = "arraybuffer";
  private chunks: Buffer[] = [];
  private size = 0;
  private readonly reader = this.readMessages();
  /** How many bytes the reader waits for. */
  private needed = this.reader.next().value;

  constructor(
    private readonly socket: Duplex,
    private readonly maxBytes: number,
  ) {
    super();
    socket.on("data", (chunk) => this.receive(chunk));
    socket.on("drain", () => socket.resume());
    socket.on("end", () => socket.end());
    socket.on("close", () => this.dispatchEvent(new Event("close")));
  }

  get bufferedAmount(): number {
    return this.socket.writableLength;
  }

  send(data: Uint8Array): void {
    this.write(BINARY, data);
  }

  close(code = NORMAL): void {
    if (!this.socket.writable) return;
    this.write(CLOSE, Uint8Array.of(code >> 8, code));
    this.socket.end();
    const timer = setTimeout(() => this.socket.destroy(), LINGER_MS).unref();
    this.socket.once("close", () => clearTimeout(timer));
  }

  private write(opcode: number, payload: Uint8Array): boolean {
    return this.socket.writable && this.socket.write(Buffer.concat([frameHeader(opcode, payload.length), payload]));
  }

  private receive(chunk: Buffer): void {
    if (!this.socket.writable) return;
    this.chunks.push(chunk);
    this.size += chunk.length;
    while (this.socket.writable && this.size >= this.needed) {
      const bytes = this.chunks.length === 1 ? this.chunks[0] : Buffer.concat(this.chunks);
      this.chunks = [bytes.subarray(this.needed)];
      this.size -= this.needed;
      const step = this.reader.next(bytes.subarray(0, this.needed));
      if (step.done) this.close(step.value);
      else this.needed = step.value;
    }
  }

  /** Yields how many bytes it needs next, and is given them. Returns the code to close with. */
  private *readMessages(): Generator<number, number, Buffer> {
    let message: { isText: boolean; output: Output } | undefined;
    for (;;) {
      const [first, second] = yield 2;
      const opcode = first & 0x7f;
      let length = second & 0x7f;
      const isControl = opcode >= CLOSE;
      const fitsMessage = message ? opcode === CONTINUATION : opcode === TEXT || opcode === BINARY;
      const isExpected = isControl ? opcode <= PONG && first >= FINAL && length < 126 : fitsMessage;
      // A client masks every frame.
      if (!isExpected || second < 0x80) return PROTOCOL_ERROR;
      // A length takes its shortest form, and the top bit of the longest is 0.
      if (length === 126) {
        length = (yield 2).readUInt16BE();
        if (length < 126) return PROTOCOL_ERROR;
      } else if (length === 127) {
        length = Number((yield 8).readBigInt64BE());
        if (length < 65_536) return PROTOCOL_ERROR;
      }
      if (!isControl && (message?.output.length ?? 0) + length > this.maxBytes) return TOO_LARGE;
      const mask = yield 4;
      const payload = (yield length).map((byte, index) => byte ^ mask[index & 3]);
      if (opcode === CLOSE) return answerToClose(payload);
      // A peer that pings and does not read must not fill our memory with pongs.
      if (opcode === PING && !this.write(PONG, payload)) this.socket.pause();
      if (isControl) continue;
      message ??= { isText: opcode === TEXT, output: { buffer: new Uint8Array(0), length: 0 } };
      writeRaw(message.output, payload);
      if (first < FINAL) continue;
      const bytes = finishOutput(message.output);
      const data = message.isText ? decodeUtf8(bytes) : bytes.buffer;
      if (data === undefined) return NOT_UTF8;
      this.dispatchEvent(new MessageEvent("message", { data }));
      message = undefined;
    }
  }
}
