import { makeVectors } from "../../inspect/vectors/make.ts";
import { readInteger } from "../core/args.ts";
import { defineCommand, UsageError } from "../core/command.ts";
import { jsonLine, printAll } from "../io/print.ts";
import { readTextFile } from "../io/read-text.ts";
import { loadType, TYPE_OPTIONS } from "../schema/load-type.ts";

export const command = defineCommand({
  usage: "--proto FILE --type NAME",
  takes: [0, 0],
  about: `Prints test vectors for a message type, as JSON. They cover the boundary values of each field, unusual
encodings that a decoder must accept, and invalid bytes that it must reject. The output is the same on every run.
To test an implementation with the vectors, use "barewire verify --against".`,
  options: {
    ...TYPE_OPTIONS,
    "max-length": { value: "N", help: "The most bytes in a string or bytes value" },
    "max-items": { value: "N", help: "The most items in a repeated field or a map" },
    "nanopb-options": { value: "FILE", help: "Read each field's limits from a nanopb .options file" },
  },
  examples: [
    "barewire vectors --proto shop.proto --type Order > vectors.json",
    "barewire vectors --proto shop.proto --type Order --nanopb-options shop.options",
  ],
  async run(_, values) {
    const type = await loadType(values);
    if (!type) throw new UsageError("expected --proto or --protoset, or a built-in type as --type");
    const optionsFile = values["nanopb-options"];
    const { version, vectors } = makeVectors(type, {
      maxLength: readInteger("max-length", values["max-length"], 0),
      maxItems: readInteger("max-items", values["max-items"], 0),
      nanopbOptions: optionsFile === undefined ? undefined : await readTextFile(optionsFile),
    });
    // One vector per line, so that grep and diff work on the file.
    const lines = vectors.map((vector, index) => `  ${jsonLine(vector)}${index < vectors.length - 1 ? "," : ""}`);
    await printAll([`{"version": ${version}, "vectors": [`, ...lines, "]}"], "\n");
  },
});
