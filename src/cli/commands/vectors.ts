import { makeVectors } from "../../inspect/vectors/make.ts";
import { defineCommand, UsageError } from "../core/command.ts";
import { jsonLine, printAll } from "../io/print.ts";
import { loadType, TYPE_OPTIONS } from "../schema/load-type.ts";

export const command = defineCommand({
  usage: "--proto FILE --type NAME",
  takes: [0, 0],
  about: `Prints test vectors for a message type, as JSON. They cover the boundary values of each field, unusual
encodings that a decoder must accept, and invalid bytes that it must reject. The output is the same on every run.
To test an implementation with the vectors, use "barewire verify --against".`,
  options: TYPE_OPTIONS,
  examples: ["barewire vectors --proto shop.proto --type Order > vectors.json"],
  async run(_, values) {
    const type = await loadType(values);
    if (!type) throw new UsageError("expected --proto or --protoset, or a built-in type as --type");
    const { version, vectors } = makeVectors(type);
    // One vector per line, so that grep and diff work on the file.
    const lines = vectors.map((vector, index) => `  ${jsonLine(vector)}${index < vectors.length - 1 ? "," : ""}`);
    await printAll([`{"version": ${version}, "vectors": [`, ...lines, "]}"], "\n");
  },
});
