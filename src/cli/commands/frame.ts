import { concatBytes } from "../../bytes/view.ts";
import { unwrapFrames, wrapFrames } from "../../inspect/frames.ts";
import { MAX_FIELD_NUMBER } from "../../wire/tag.ts";
import { choose, readInteger } from "../core/args.ts";
import { defineCommand, UsageError } from "../core/command.ts";
import { INPUT_HELP, INPUT_OPTIONS, readMessages } from "../io/input.ts";
import { OUTPUT_OPTIONS, printBytes } from "../io/output.ts";
import { maxBytesOf } from "../io/source.ts";

export const command = defineCommand({
  usage: "wrap|unwrap [INPUT]",
  takes: [1, 2],
  about: `Adds (wrap) or removes (unwrap) the five-byte header that gRPC puts before a message.
${INPUT_HELP}`,
  options: {
    stream: { help: "With wrap, write one frame per length-delimited field; with unwrap, one field per frame" },
    tag: { value: "N", help: "The field number that unwrap --stream writes (default: 1)" },
    ...INPUT_OPTIONS,
    ...OUTPUT_OPTIONS,
  },
  examples: [
    "barewire frame wrap 089601 --out hex",
    "barewire frame unwrap --stream --tag 2 0000000003089601 --out hex",
  ],
  async run([word, source], values) {
    const { stream, out } = values;
    const action = choose("action", word, ["wrap", "unwrap"]);
    const tag = readInteger("--tag", values.tag, 1, MAX_FIELD_NUMBER);
    if (tag !== undefined && !stream) throw new UsageError("--tag needs --stream");
    const inputs = await readMessages(source, values, { expect: "bytes" });
    if (action === "wrap") return printBytes(concatBytes(inputs.map((bytes) => wrapFrames(bytes, { stream }))), out);
    // Each frame has its own length, so concatenating the inputs cannot merge two messages.
    await printBytes(await unwrapFrames(concatBytes(inputs), { stream, tag, maxBytes: maxBytesOf(values) }), out);
  },
});
