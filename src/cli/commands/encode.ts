import type { Codec } from "../../codec/types.ts";
import { assemble } from "../../inspect/notation/assemble.ts";
import { encodeRaw } from "../../inspect/notation/encode-raw.ts";
import { fromNumberedJson } from "../../inspect/notation/numbered-json.ts";
import { defineCommand, UsageError } from "../command.ts";
import { evenIfPartial, NOTATION_OPTIONS, readDescription } from "../notation.ts";
import { OUTPUT_OPTIONS, printBytes } from "../output.ts";
import { LIMIT_OPTIONS } from "../source.ts";
import { readText } from "../text.ts";
import { ENCODE_OPTIONS } from "../type.ts";

export const command = defineCommand({
  usage: "[TEXT]",
  takes: [0, 1],
  about: "Turns what decode prints into bytes. TEXT is a file, the text itself, or standard input.",
  options: { ...NOTATION_OPTIONS, ...ENCODE_OPTIONS, ...OUTPUT_OPTIONS, ...LIMIT_OPTIONS },
  examples: [
    `barewire encode '1: 20 2: "USDRUB"' --out hex`,
    `barewire encode --format protoscope '1: -2z 2: {"x"}' --out base64`,
    `barewire encode --type code.GetStatusResponse 'exists: true' --out hex`,
  ],
  async run([source], values) {
    const { format, out, deterministic } = values;
    const { type, typedef } = await readDescription(values);
    if (deterministic && !type) throw new UsageError("--deterministic needs a type, which says what is a map");
    const text = await readText(source, values);
    if (type) await printBytes(await typedBytes(type, text, deterministic, format), out);
    else if (format === "json") await printBytes(fromNumberedJson(text, typedef), out);
    else await printBytes(format === "protoscope" ? assemble(text) : encodeRaw(text), out);
  },
});

/** Text format cannot start with a brace, so that says JSON. */
async function typedBytes(
  type: Codec,
  text: string,
  deterministic: boolean | undefined,
  format = /^\s*\{/.test(text) ? "json" : "text",
): Promise<Uint8Array> {
  const { fromPastedJson } = await import("../../formats/json/parse.ts");
  const { fromText } = await import("../../formats/text/parse.ts");
  const value = (format === "json" ? fromPastedJson : fromText)(type, text, { allowPartial: true, deterministic });
  return evenIfPartial((options) => type.encode(value, { ...options, deterministic }));
}
