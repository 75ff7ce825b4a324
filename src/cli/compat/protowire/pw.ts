import { UsageError } from "../../core/command.ts";
import { ARGPARSE } from "../flag-syntax.ts";
import { defineTool } from "../tool.ts";

export const tool = defineTool({
  usage: "[NUMBER] TYPE [VALUE...]",
  about: "Writes one protobuf field in binary, as protowire's pw does. Without VALUE, it reads the value from stdin.",
  syntax: ARGPARSE,
  flags: {},
  examples: ["barewire as pw int 150 | barewire as pw 3 bytes | barewire decode"],
  translate(args) {
    if (args.length === 0) throw new UsageError("TYPE is required");
    // pw does not require a string from standard input to be UTF-8, so it is written as bytes.
    const readsString = args.at(-1) === "string" && args.length === (/^\d/.test(args[0]) ? 2 : 1);
    return { command: "field", options: { out: "binary" }, args: readsString ? [...args.slice(0, -1), "bytes"] : args };
  },
});
