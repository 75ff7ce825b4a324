import { inferSchema } from "../../inspect/infer/infer.ts";
import { defineCommand } from "../command.ts";
import { INPUT_OPTIONS, readMessages } from "../input.ts";
import { printLine } from "../print.ts";

export const command = defineCommand({
  usage: "[SAMPLE...]",
  takes: [0, Number.POSITIVE_INFINITY],
  about: "Writes a schema that decodes all the samples. Each is a file, the data itself, or standard input.",
  options: {
    format: { value: "NAME", help: "The schema's language (proto)", choices: ["proto", "typescript"] },
    name: { value: "NAME", help: "The name of the outermost type (Message)" },
    ...INPUT_OPTIONS,
  },
  examples: ["barewire infer 089601 08141206555344525542", "barewire infer --format typescript --name Quote 089601"],
  async run(sources, values) {
    const samples: Uint8Array[][] = [];
    for (const source of sources.length > 0 ? sources : ["-"]) samples.push(await readMessages(source, values));
    await printLine(inferSchema(samples.flat(), { format: values.format, name: values.name }));
  },
});
