import { makeVectors } from "../../inspect/vectors/make.ts";
import { defineCommand, UsageError } from "../command.ts";
import { jsonOf, printAll } from "../print.ts";
import { loadType, TYPE_OPTIONS } from "../type.ts";

export const command = defineCommand({
  usage: "--proto FILE --type NAME",
  takes: [0, 0],
  about: `Prints a vector file for a message, the same on every run: each field at its boundaries, other encodings
that a decoder must accept, and damaged bytes that it must refuse. "barewire verify --against" runs it.`,
  options: TYPE_OPTIONS,
  examples: ["barewire vectors --proto shop.proto --type Order > vectors.json"],
  async run(_, values) {
    const type = await loadType(values);
    if (!type) throw new UsageError("expected --proto or --protoset, or one of Code's types as --type");
    const { version, vectors } = makeVectors(type);
    // A line for each vector, so that line tools can filter and compare them.
    const lines = vectors.map((vector, index) => `  ${jsonOf(vector)}${index < vectors.length - 1 ? "," : ""}`);
    await printAll([`{"version": ${version}, "vectors": [`, ...lines, "]}"], "\n");
  },
});
