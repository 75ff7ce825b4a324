import { defineCommand } from "../core/command.ts";
import { INPUT_HELP, INPUT_OPTIONS, readMessages } from "../io/input.ts";
import { defaultOutput, OUTPUT_OPTIONS, printMessages, STREAM_OPTIONS } from "../io/output.ts";

export const command = defineCommand({
  usage: "[INPUT]",
  takes: [0, 1],
  about: `Converts bytes between binary, hex, base64 and other formats. Several messages are written one per line,
or as a delimited stream if the output is binary.
${INPUT_HELP}`,
  options: { ...INPUT_OPTIONS, ...OUTPUT_OPTIONS, ...STREAM_OPTIONS },
  examples: [
    "barewire convert '[8, 150, 1]' --out base64",
    "barewire convert --in base58 9sK9x3MC7yEMzfA5VRRcu2P72gCGGsF1htpeAMXae9bz --out hex",
    "barewire convert --in delimited 021001021002 --stream grpc --out hex",
  ],
  async run([source], values) {
    const messages = await readMessages(source, values, { expect: "bytes" });
    const isBinary = (values.out ?? defaultOutput()) === "binary";
    await printMessages(messages, values, isBinary ? "delimited" : "lines");
  },
});
