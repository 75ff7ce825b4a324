import { decodeRawChunks } from "../../inspect/notation/decode-raw.ts";
import { disassemble } from "../../inspect/notation/disassemble.ts";
import { toNumberedJson } from "../../inspect/notation/numbered-json.ts";
import { defineCommand } from "../command.ts";
import { INPUT_OPTIONS, readMessages } from "../input.ts";
import { NOTATION_OPTIONS, readTypedef } from "../notation.ts";
import { print, printAll, printLine } from "../print.ts";

export const command = defineCommand({
  usage: "[INPUT]",
  takes: [0, 1],
  about: "Prints a message as text that encode reads. INPUT is a file, the data itself, or standard input.",
  options: { ...NOTATION_OPTIONS, ...INPUT_OPTIONS },
  examples: [
    "barewire decode 08141206555344525542",
    "barewire decode --format protoscope 08968100",
    "barewire decode --format json CJYB",
  ],
  async run([source], values) {
    const typedef = await readTypedef(values);
    const messages = await readMessages(source, values);
    for (const [index, bytes] of messages.entries()) {
      if (messages.length > 1 && values.format !== "json") await print(`# message ${index + 1}\n`);
      if (values.format === "json") await printLine(toNumberedJson(bytes, typedef));
      else if (values.format === "protoscope") await printLine(disassemble(bytes));
      else await printAll(decodeRawChunks(bytes));
    }
  },
});
