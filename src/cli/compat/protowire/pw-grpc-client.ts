import { MAX_FIELD_NUMBER } from "../../../wire/tag.ts";
import { readInteger } from "../../core/args.ts";
import { UsageError } from "../../core/command.ts";
import { ARGPARSE } from "../flag-syntax.ts";
import { defineTool } from "../tool.ts";

export const tool = defineTool({
  usage: "[-is] [-os] [--tag N] HOST:PORT/SERVICE/METHOD",
  about: `Sends stdin as the request and prints the reply, as protowire's pw-grpc-client does. Both are binary, and the
connection has no TLS. The exit code is 1 for a failed call.`,
  syntax: ARGPARSE,
  flags: {
    stream_request: { short: "is", help: "Send each length-delimited field as one request" },
    stream_response: { short: "os", help: "Write each reply as a length-delimited field" },
    tag: { value: "N", help: "The field number that -os writes (default: 1)" },
  },
  examples: ["barewire as pw int 7 | barewire as pw-grpc-client 127.0.0.1:50051/shop.v1.Orders/Get > order.bin"],
  translate(args, { stream_request, stream_response, tag }) {
    if (args.length !== 1 || !/^[^/]+\/[^/]+\/[^/]+$/.test(args[0])) {
      throw new UsageError("expected one argument: HOST:PORT/SERVICE/METHOD");
    }
    readInteger("--tag", tag, 1, MAX_FIELD_NUMBER);
    const options = {
      plaintext: true,
      "stream-request": stream_request,
      "stream-response": stream_response,
      // pw-grpc-client accepts --tag without -os, which `call` would refuse.
      tag: stream_response && tag,
      out: "binary",
    };
    return { command: "call", options, args };
  },
  exitCode: (ours) => (ours === 2 ? 2 : 1),
});
