// The code for one scalar or enum, in each direction. The commonest values are handled in place, and the rest by the
// runtime's functions.

import { enumNamesOf, isEnumeration } from "../codec/reflect.ts";
import type { Enumeration, FieldInfo } from "../codec/types.ts";
import { cached } from "../support/cached.ts";
import type { ScalarType } from "../wire/scalar-types.ts";
import { quoted } from "./source.ts";

/** The scalar type that a field's values have on the wire. */
export function scalarOf({ type }: FieldInfo): ScalarType {
  return typeof type === "string" ? type : "int32";
}

/** The runtime's function for one value, such as `readSint64`. */
export function functionFor(verb: "read" | "write", type: ScalarType): string {
  return `#${verb}${type[0].toUpperCase()}${type.slice(1)}`;
}

export function closedEnumOf({ type }: FieldInfo): Enumeration | undefined {
  return isEnumeration(type) && type.closed ? type : undefined;
}

/** The stretches of consecutive numbers that an enum has. */
const rangesOf = /* @__PURE__ */ cached((type: Enumeration) => {
  const numbers = [...enumNamesOf(type).keys()].filter(Number.isInteger) as number[];
  const ranges: { low: number; high: number }[] = [];
  for (const number of numbers.sort((a, b) => a - b)) {
    const last = ranges.at(-1);
    if (last?.high === number - 1) last.high = number;
    else ranges.push({ low: number, high: number });
  }
  return ranges;
});

/** A condition that holds if the enum has the integer `number`. It halves the ranges, as there may be thousands. */
export function isInEnum(type: Enumeration, number: string, ranges = rangesOf(type)): string {
  if (ranges.length > 4) {
    const half = ranges.length >> 1;
    const [lower, upper] = [ranges.slice(0, half), ranges.slice(half)].map((part) => isInEnum(type, number, part));
    return `${number} < ${ranges[half].low} ? ${lower} : ${upper}`;
  }
  const tests = ranges.map(({ low, high }) =>
    low === high ? `${number} === ${low}` : `${number} >= ${low} && ${number} <= ${high}`,
  );
  return tests.join(" || ") || "false";
}

// Reading

/** The input, placed for one of the runtime's functions. */
export const HERE = "#seek(input, offset, end)";

/** Sets `value` by a call that leaves the offset in `input`. */
export function readWith(call: string): string {
  return `
    value = ${call};
    offset = input.offset;`;
}

/** The call that reads one number or bool from `input`. */
export function readCall(field: FieldInfo, input: string): string {
  const type = scalarOf(field);
  const read = functionFor("read", type);
  // Both parts of a map's entry have its `decodeAs`, and one of them may not be a 64-bit integer.
  const decodeAs = type.endsWith("64") && field.decodeAs;
  return decodeAs ? `#readAs(${input}, ${read}, ${quoted(decodeAs)})` : `${read}(${input})`;
}

/** Reads a length into `size`, and checks that this many bytes follow. */
export const READ_SIZE = `
  size = source[offset];
  if (size < 0x80 && offset + size < end) {
    offset++;
  } else {
    size = #readLength(${HERE});
    offset = input.offset;
  }`;

/** Reads a length, and sets `value` by a call that is given `offset` and `offset + size`. */
export function readSized(call: string): string {
  return `
    ${READ_SIZE}
    value = ${call};
    offset += size;`;
}

/** How a varint of one byte in `value` becomes a value of the type. */
const FROM_ONE_BYTE: Partial<Record<ScalarType, string>> = {
  int32: "",
  uint32: "",
  sint32: "value = (value >> 1) ^ -(value & 1);",
  bool: "value = value !== 0;",
};

/** Reads what follows a tag into `value`. */
export function readScalar(field: FieldInfo): string {
  const type = scalarOf(field);
  if (type === "string") return readSized(`#stringAt(input, offset, offset + size, ${Boolean(field.lenientUtf8)})`);
  if (type === "bytes") return readSized("#viewAt(input, offset, offset + size)");
  const anyValue = readWith(readCall(field, HERE));
  if (FROM_ONE_BYTE[type] === undefined) return anyValue;
  return `
    value = source[offset];
    if (value < 0x80 && offset < end) {
      ${FROM_ONE_BYTE[type]}
      offset++;
    } else {
      ${anyValue}
    }`;
}

// Writing

/** Calls one of the runtime's functions, which keep the length in `output`. `end` is where writing goes on. */
export function writeWith(call: string, end = "output.length"): string {
  return `
    output.length = at;
    ${call};
    buffer = output.buffer;
    at = ${end};`;
}

export function writeCall(field: FieldInfo, value: string): string {
  return `${functionFor("write", scalarOf(field))}(output, ${value})`;
}

/** Writes the variable `value` after its tag, which has made room for the cases that are handled in place. */
export function writeScalar(field: FieldInfo, value: string): string {
  const anyValue = writeWith(writeCall(field, value));
  switch (scalarOf(field)) {
    case "int32":
    case "uint32":
      return `
        if (typeof ${value} !== "number" || (${value} & 0x7fffffff) !== ${value}) {
          ${anyValue}
        } else if (${value} < 0x80) {
          buffer[at++] = ${value} | 0;
        } else {
          at = #putVarint32(buffer, at, ${value} | 0);
        }`;
    case "bool":
      return `
        if (typeof ${value} === "boolean") {
          buffer[at++] = ${value} ? 1 : 0;
        } else {
          ${anyValue}
        }`;
    case "string":
      return `
        shortEnd = typeof ${value} === "string" ? #encodeShort(${value}, buffer, at + 1) : -1;
        if (shortEnd >= 0) {
          buffer[at] = shortEnd - at - 1;
          at = shortEnd;
        } else {
          ${anyValue}
        }`;
    default:
      return anyValue;
  }
}
