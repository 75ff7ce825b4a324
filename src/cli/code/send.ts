import { toHex } from "../../bytes/hex.ts";
import type { Codec } from "../../codec/types.ts";
import { RequestEnvelope } from "../../envelope/envelopes.ts";
import { type Call, createSender } from "../../envelope/sender.ts";
import { fromPastedJson } from "../../formats/json/parse.ts";
import { requestTypeOf } from "../../messages/request-type.ts";
import { readInteger } from "../core/args.ts";
import { defineCommand, UsageError } from "../core/command.ts";
import { INPUT_HELP, INPUT_OPTIONS, readMessage } from "../io/input.ts";
import { printBytes } from "../io/output.ts";
import { report } from "./report.ts";
import { envelopeOf, printRequest, REQUEST_OPTIONS, serverOf } from "./request.ts";

export const command = defineCommand({
  usage: "[INPUT]",
  takes: [0, 1],
  about: `Sends a Request envelope unchanged, with no retries, and prints the body of the reply. The envelope can be
bytes in any input format, or JSON. The exit code is 1 if the server replies with ERROR.
${INPUT_HELP}`,
  options: {
    method: {
      value: "SERVICE.METHOD",
      help: "Treat INPUT as the request body, and wrap it in an envelope for this method",
    },
    ...REQUEST_OPTIONS,
    ...INPUT_OPTIONS,
    "max-bytes": {
      value: "N",
      help: "The maximum size in bytes of the input (default: 256 MiB) and the reply (default: 16 MiB)",
    },
  },
  examples: [
    "barewire code send request.bin --url http://127.0.0.1:8080 | barewire decode",
    "barewire code send body.bin --method MicroPayment.getStatus --dry-run",
  ],
  async run([source], values) {
    const server = serverOf(values);
    const target = values.method === undefined ? undefined : readMethod(values.method);
    const input = await readMessage(source, values, { encodeJson: (text) => encodeJson(text, target) });
    const envelope = target ? envelopeOf(target, input) : input;
    const call = RequestEnvelope.decode(envelope);
    if (!call.service || !call.method) throw new Error("the input names no service and method; a body needs --method");
    if (!server) return printRequest(envelope, values);
    const body = await createSender({
      ...server,
      maxBytes: readInteger("--max-bytes", values["max-bytes"]),
      // The sender would encode the envelope again, which may change its bytes.
      fetch: (url, init) => fetch(url, { ...init, body: envelope.slice() }),
    }).send(call);
    await (values.json ? report({ body: toHex(body) }, true) : printBytes(body, values.out));
  },
});

type MethodName = Pick<Call, "service" | "method">;

function encodeJson(text: string, target: MethodName | undefined): Uint8Array {
  const type: Codec | undefined = target ? requestTypeOf(target) : RequestEnvelope;
  if (!type) {
    throw new Error('the request type of this method is not built in; make its bytes with "barewire encode --proto"');
  }
  return type.encode(fromPastedJson(type, text));
}

function readMethod(name: string): MethodName {
  const match = /^(.+)[./](\w+)$/.exec(name);
  if (!match) throw new UsageError("--method must be like MicroPayment.getStatus");
  return { service: match[1], method: match[2] };
}
