import { MAX_FIELD_NUMBER } from "../../../wire/tag.ts";
import { readInteger } from "../../core/args.ts";
import { UsageError } from "../../core/command.ts";
import { ARGPARSE } from "../flag-syntax.ts";
import { defineTool } from "../tool.ts";

export const tool = defineTool({
  usage: "wrap|unwrap [--stream] [--tag N]",
  about: "Wraps stdin in gRPC frames, or unwraps it, as protowire's pw-grpc-frame does. Input and output are binary.",
  syntax: ARGPARSE,
  flags: {
    stream: { help: "Wrap each length-delimited field in its own frame, or unwrap each frame into a field" },
    tag: { value: "N", help: "The field number that unwrap --stream writes (default: 1)" },
  },
  examples: ["barewire as pw string hello | barewire as pw-grpc-frame wrap > request.bin"],
  translate(args, { stream, tag }) {
    if (args.length !== 1) throw new UsageError("expected one argument: wrap or unwrap");
    readInteger("--tag", tag, 1, MAX_FIELD_NUMBER);
    // pw-grpc-frame accepts --tag without --stream, which `frame` would refuse.
    return { command: "frame", options: { stream, tag: stream && tag, in: "binary", out: "binary" }, args };
  },
});
