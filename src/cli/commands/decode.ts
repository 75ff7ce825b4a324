import type { Codec } from "../../codec/types.ts";
import type { Contents } from "../../formats/contents.ts";
import { decodeRawChunks } from "../../inspect/notation/decode-raw.ts";
import { defineCommand } from "../command.ts";
import { INPUT_OPTIONS, readMessages } from "../input.ts";
import { NOTATION_OPTIONS, readDescription, warnOfMissingField } from "../notation.ts";
import { print, printAll, warnOfUnknownFields } from "../print.ts";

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
      if (type) await printTyped(type, bytes, values.format);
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

async function printTyped(type: Codec, bytes: Uint8Array, format: string | undefined): Promise<void> {
  const { printInPieces } = await import("../../formats/outline.ts");
  const { streamText } = await import("../../formats/text/print.ts");
  const { streamJson } = await import("../../formats/json/print.ts");
  const options = { indent: 2, onUnknownFields: warnOfUnknownFields };
  const stream = (contents: Contents): Iterable<string | Uint8Array> =>
    format === "json" ? streamJson(type, contents, options) : streamText(contents);
  for (const piece of printInPieces(type, bytes, stream, warnOfMissingField)) await print(piece);
  if (format === "json") await print("\n");
}
