import { CODE_TYPES } from "../../envelope/code-types.ts";
import { type VectorResult, verifyWith } from "../../inspect/vectors/verify.ts";
import { printable } from "../../support/printable.ts";
import { defineCommand } from "../command.ts";
import { messageOf } from "../limits.ts";
import { jsonOf, note, printAll, printLine } from "../print.ts";
import { LIMIT_OPTIONS, nameOf } from "../source.ts";
import { readText } from "../text.ts";
import { findType, loadSchema, TYPE_OPTIONS } from "../type.ts";

export const command = defineCommand({
  usage: "[FILE...]",
  takes: [0, Number.POSITIVE_INFINITY],
  about: "Checks each vector in both directions, and explains each mismatch. A file with no vectors fails.",
  options: {
    json: { help: "Print the results as JSON, a line for each file" },
    ...TYPE_OPTIONS,
    type: { value: "NAME", help: "The type of the vectors that have a value and name none" },
    ...LIMIT_OPTIONS,
  },
  examples: ["barewire verify vectors/*.json"],
  async run(sources, values) {
    const types = await loadSchema(values);
    const type = values.type === undefined ? undefined : await findType(values.type, types);
    for (const source of sources.length > 0 ? sources : ["-"]) {
      const file = nameOf(source);
      const text = await readText(source, values);
      try {
        const results = verifyWith(CODE_TYPES, text, { types, type });
        if (results.some(({ ok }) => !ok)) process.exitCode = 1;
        await (values.json ? printLine(jsonOf({ file, results })) : printAll(reportLines(file, results), "\n"));
      } catch (error) {
        // The other files are still checked.
        process.exitCode = 1;
        note(`barewire: ${file}: ${messageOf(error)}`);
      }
    }
  },
});

function* reportLines(file: string, results: VectorResult[]): Generator<string> {
  const failed = results.filter(({ ok }) => !ok);
  for (const { name, problems } of failed) {
    yield `FAIL ${printable(name)}`;
    for (const problem of problems) for (const line of problem.trimEnd().split("\n")) yield `  ${printable(line)}`;
  }
  yield `${printable(file)}: ${results.length - failed.length} passed, ${failed.length} failed`;
}
