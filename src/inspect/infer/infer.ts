import { type ByteInput, concatBytes, toBytes } from "../../bytes/view.ts";
import { WireError } from "../../wire/error.ts";
import { endOfFields } from "../../wire/scan.ts";
import { checkMessage, readOptions } from "../arguments.ts";
import { invalidInput, invalidOption } from "../error.ts";
import { printProto } from "./print-proto.ts";
import { printDeclarations } from "./print-typescript.ts";
import { shapeOf } from "./shape.ts";

/** Options for `inferSchema`. */
export interface InferOptions {
  /** "proto" (the default) gives a `.proto` file, and "typescript" gives `message()` declarations. */
  format?: "proto" | "typescript";
  /** The name of the top-level message. The default is "Message". */
  name?: string;
}

/**
 * Guesses a schema that decodes all the samples, and returns its source text. The samples must be messages of one type.
 * @example inferSchema([fromHex("089601")]) // 'syntax = "proto3"; message Message { int64 field1 = 1; }', on four lines
 */
export function inferSchema(samples: readonly ByteInput[], options?: InferOptions): string {
  const { format = "proto", name = "Message" } = readOptions(options, ["format", "name"]);
  if (!Array.isArray(samples) || samples.length === 0) {
    throw invalidInput("expected a list of at least one sample");
  }
  if (format !== "proto" && format !== "typescript") throw invalidOption('format must be "proto" or "typescript"');
  // A name with a capital cannot be a keyword of protobuf or TypeScript.
  if (typeof name !== "string" || !/^[A-Z]\w*$/.test(name)) {
    throw invalidOption("name must be a capital letter, then letters, digits or underscores");
  }
  const parts = Array.from(samples, (sample, index) => checkSample(sample, index));
  let offset = 0;
  const ranges = parts.map(({ length }) => {
    offset += length;
    return { valueStart: offset - length, valueEnd: offset };
  });
  const shape = shapeOf(concatBytes(parts), ranges, name);
  return format === "proto" ? printProto(shape) : printDeclarations(shape);
}

/** The sample's bytes. If it is not a valid message, the error says how much of it can still be used. */
function checkSample(sample: ByteInput, index: number): Uint8Array {
  try {
    return checkMessage(`sample ${index + 1}`, sample);
  } catch (error) {
    if (!(error instanceof WireError)) throw error;
    const length = endOfFields(toBytes(sample));
    if (length === 0) throw error;
    const { code, reason, offset, path, limit } = error;
    const advice = `its first ${length} bytes are complete fields, which can be a sample on their own`;
    throw new WireError(code, `${reason}; ${advice}`, offset, path, limit);
  }
}
