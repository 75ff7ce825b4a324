import { diagnose } from "../../inspect/explain/broken.ts";
import { inferSchema } from "../../inspect/infer/infer.ts";
import { MAX_DEPTH } from "../../wire/limits.ts";
import { endOfFields } from "../../wire/scan.ts";
import { defineCommand } from "../core/command.ts";
import { INPUT_OPTIONS, readMessages } from "../io/input.ts";
import { printLine, warn } from "../io/print.ts";

export const command = defineCommand({
  usage: "[SAMPLE...]",
  takes: [0, Number.POSITIVE_INFINITY],
  about: `Guesses a schema that decodes all the samples, which must be messages of one type.
Each SAMPLE is a file name or the data itself. If it is "-" or there is none, stdin is read.
If a sample is truncated, its complete fields are used, with a warning.`,
  options: {
    format: { value: "NAME", help: "The language of the schema (default: proto)", choices: ["proto", "typescript"] },
    name: { value: "NAME", help: "The name of the top-level message (default: Message)" },
    ...INPUT_OPTIONS,
  },
  examples: ["barewire infer 089601 08141206555344525542", "barewire infer --format typescript --name Quote 089601"],
  async run(sources, values) {
    const samples: Uint8Array[][] = [];
    for (const source of sources.length > 0 ? sources : ["-"]) samples.push(await readMessages(source, values));
    const { format, name } = values;
    await printLine(inferSchema(samples.flat().map(withoutTruncatedField), { format, name }));
  },
});

/** A sample that is invalid in another way, or has no complete field, is left for `inferSchema` to reject. */
function withoutTruncatedField(sample: Uint8Array, index: number): Uint8Array {
  const complete = sample.subarray(0, endOfFields(sample));
  if (complete.length === 0 || complete.length === sample.length) return sample;
  const { code, message } = diagnose(sample, complete.length, sample.length, 0, MAX_DEPTH);
  if (code !== "truncated") return sample;
  warn(`sample ${index + 1} ends inside a field: ${message}`);
  warn(`using only its first ${complete.length} of ${sample.length} bytes, which are complete fields`);
  return complete;
}
