import type { Codec } from "../../codec/types.ts";
import { decodeRawChunks } from "../../inspect/notation/decode-raw.ts";
import { defineCommand } from "../command.ts";
import { INPUT_OPTIONS, readMessages } from "../input.ts";
import { evenIfPartial, NOTATION_OPTIONS, readDescription } from "../notation.ts";
import { print, printAll, printLine, warnOfUnknownFields } from "../print.ts";

export const command = defineCommand({
  usage: "[INPUT]",
  takes: [0, 1],
  about: "Prints a message as text that encode reads. INPUT is a file, the data itself, or standard input.",
  options: { ...NOTATION_OPTIONS, ...INPUT_OPTIONS },
  examples: [
    "barewire decode 08141206555344525542",
    "barewire decode --format protoscope 08968100",
    "barewire decode --format json CJYB",
    "barewire decode --type code.GetStatusResponse --format json 08011801",
  ],
  async run([source], values) {
    const { type, typedef } = await readDescription(values);
    const messages = await readMessages(source, values);
    for (const [index, bytes] of messages.entries()) {
      if (messages.length > 1 && values.format !== "json") await print(`# message ${index + 1}\n`);
      if (type) await printLine(await typedText(type, bytes, values.format));
      else if (values.format === "json" || values.format === "protoscope")
        await printAll(await notationPieces(bytes, values.format, typedef));
      else await printAll(decodeRawChunks(bytes));
    }
  },
});

// These load their modules only when they are needed, which keeps the plain command quick to start.
async function notationPieces(
  bytes: Uint8Array,
  format: string,
  typedef: string | undefined,
): Promise<Iterable<string>> {
  if (format === "protoscope") return (await import("../../inspect/notation/disassemble.ts")).disassemblyPieces(bytes);
  return (await import("../../inspect/notation/numbered-json.ts")).numberedJsonPieces(bytes, typedef);
}

async function typedText(type: Codec, bytes: Uint8Array, format: string | undefined): Promise<string> {
  const { toJson, toText } = await import("../../entries/schema.ts");
  const value = evenIfPartial((options) => type.decode(bytes, options));
  return format === "json"
    ? toJson(type, value, { indent: 2, onUnknownFields: warnOfUnknownFields })
    : toText(type, value);
}
