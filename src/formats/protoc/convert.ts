// protoc's --decode and --encode. These match protoc even on unusual input, where `toText` and `fromText` do not.

import { decodeUtf8 } from "../../bytes/utf8.ts";
import { planOf } from "../../codec/plan.ts";
import { getField, messagesIn, missingField } from "../../codec/reflect.ts";
import type { AnyMessage, Codec } from "../../codec/types.ts";
import { WireError } from "../../wire/error.ts";
import { contentsOfDecoded } from "../contents.ts";
import { SchemaError } from "../error.ts";
import { fromText } from "../text/parse.ts";
import { streamText } from "../text/print.ts";
import { readAsProtoc } from "./read.ts";
import { completeMaps, type ProtocField, protocTypeOf } from "./type.ts";

type Warn = (problem: string) => void;
type ProblemOf = (type: Codec, message: AnyMessage) => string | undefined;

/** Returns the text in pieces. Bad input throws before the first piece. */
export function protocDecode(type: Codec, bytes: Uint8Array, warn: Warn): Iterable<Uint8Array> {
  const protocType = protocTypeOf(type);
  let message: AnyMessage;
  try {
    message = readAsProtoc(protocType, bytes);
  } catch (error) {
    // The codec's error has the path of the field, and the likely cause.
    if (error instanceof WireError) type.decode(bytes, { allowPartial: true });
    throw error;
  }
  completeMaps(protocType, message, true);
  warnOfFirst(protocType, message, missingFieldProblem, warn);
  return streamText(contentsOfDecoded(planOf(protocType), message));
}

export function protocEncode(type: Codec, input: Uint8Array, deterministic: boolean, warn: Warn): Uint8Array {
  const protocType = protocTypeOf(type);
  const text = decodeUtf8(input) ?? withEscapes(input);
  if (text.startsWith("\ufeff")) {
    throw new SchemaError("invalid-text", "protoc takes no byte-order mark before the text");
  }
  const message = fromText(protocType, text, { allowPartial: true, maxFields: Number.POSITIVE_INFINITY });
  const bytes = protocType.encode(message, { deterministic });
  warnOfFirst(protocType, message, missingFieldProblem, warn);
  warnOfFirst(protocType, message, utf8Problem, warn);
  return bytes;
}

/** Escapes each byte above 0x7f. protoc accepts such bytes in strings and comments, even if they are not UTF-8. */
function withEscapes(input: Uint8Array): string {
  return Array.from(input, (byte) => (byte < 0x80 ? String.fromCharCode(byte) : `\\${byte.toString(8)}`)).join("");
}

/** Warns of the first problem that `problemOf` finds at any depth, and returns whether there was one. */
function warnOfFirst(type: Codec, message: AnyMessage, problemOf: ProblemOf, warn: Warn): boolean {
  const problem = problemOf(type, message);
  if (problem) {
    warn(problem);
    return true;
  }
  for (const [innerType, inner] of messagesIn(type, message)) {
    if (warnOfFirst(innerType, inner, problemOf, warn)) return true;
  }
  return false;
}

function missingFieldProblem(type: Codec, message: AnyMessage): string | undefined {
  const field = missingField(type, message);
  return field && `${type.name} lacks its required field "${field.name}"`;
}

function utf8Problem(type: Codec, message: AnyMessage): string | undefined {
  const isBad = (value: unknown): boolean => decodeUtf8(value as Uint8Array) === undefined;
  const field = type.fields.find(
    (field: ProtocField) => field.needsUtf8 && [getField(message, field) ?? []].flat().some(isBad),
  );
  return field && `"${field.name}" of ${type.name} is not UTF-8, so readers will refuse the message`;
}
