// Inputs that owe nothing to the vector generator. A bug can show on a schema if it changes the answer to one of them.

import { varintBytes } from "./encode.ts";
import {
  END_GROUP,
  entryFieldsOf,
  I32,
  I64,
  isMessage,
  isPackable,
  LEN,
  START_GROUP,
  VARINT,
  wireTypeOf,
} from "./struct.ts";

const join = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
const hex = (digits) => Buffer.from(digits, "hex");
const tag = (number, wireType) => varintBytes(number * 8 + wireType);
const sized = (body) => join(varintBytes(body.length), body);

const NUMBERS = [1, 2, 0, -1, 5, 128, 256, 2 ** 14, 2 ** 21, 2 ** 28, 2 ** 32 - 1, 2 ** 32, 2n ** 53n + 1n, 3];
const PAYLOADS = {
  [VARINT]: NUMBERS.map(varintBytes),
  [I32]: ["01000000", "0100803f", "00000000", "00000080", "0000c07f"].map(hex),
  [I64]: ["0100000000000000", "010000000000f03f", "0000000000000000", "0000000000000080", "000000000000f87f"].map(hex),
  [LEN]: [
    ...["6162", "63", "", "0061", "ff", "efbbbf61", "f09f9880"].map(hex),
    ...[128, 2 ** 14, 2 ** 16].map((size) => Buffer.alloc(size, 97)),
  ].map(sized),
};
/** Unknown fields, and then damage. */
const ODD = [
  "a00601",
  "a00601a00602",
  "a0068101",
  "a0068100",
  "a1060102030405060708",
  "a50601020304",
  `a2068001${"61".repeat(128)}`,
  "a306a406",
  "a306ab06ac06a406",
  "f8ffffff0f01",
  "881001",
  "88802001",
  "0d01020304",
  "a20600",
  "00",
  "0001",
  "08",
  "a00680",
  `a006${"80".repeat(10)}01`,
  "a206",
  "a2060261",
  "a2068080808010",
  "a306",
  "a306ac06",
  "a406",
  "a606",
].map(hex);

function wrap(field, body) {
  if (field.group) return join(tag(field.number, START_GROUP), body, tag(field.number, END_GROUP));
  return join(tag(field.number, LEN), sized(body));
}

/** Single occurrences of a field. The first two differ and are valid. */
function occurrences(field, depth) {
  if (field.label === "map" || isMessage(field)) {
    const fields = field.label === "map" ? entryFieldsOf(field) : field.type.fields;
    return (depth < 2 ? probesOf({ fields }, depth + 1) : [hex(""), hex("a00601")]).map((body) => wrap(field, body));
  }
  const payloads = PAYLOADS[wireTypeOf(field)];
  const single = payloads.map((payload) => join(tag(field.number, wireTypeOf(field)), payload));
  if (field.label !== "repeated" || !isPackable(field)) return single;
  const runs = [join(...payloads), hex(""), join(payloads[0], [128]), join(...Array(256).fill(payloads[0]))];
  return [...single, ...runs.map((run) => wrap(field, run))];
}

export function probesOf({ fields }, depth = 0) {
  const each = fields.map((field) => occurrences(field, depth));
  const required = join(...each.filter((_, index) => fields[index].label === "required").map(([first]) => first));
  const firsts = each.map(([first]) => first);
  const full = join(...firsts);
  const bodies = [
    full,
    join(...each.map(([, second]) => second)),
    hex(""),
    join(...firsts.toReversed()),
    join(full, full),
  ];
  for (const odd of ODD) bodies.push(odd, join(odd, full));
  for (const all of each) {
    const [first] = all;
    bodies.push(first.subarray(0, -1), join(first, first.subarray(0, -1)), ...all);
    // This closes a group with the end tag of another.
    bodies.push(join(first.subarray(0, -1), tag(100, END_GROUP)));
    if (depth === 0) bodies.push(...all.flatMap((one) => [join(first, one), join(one, first)]));
  }
  return [...bodies.map((body) => join(required, body)), hex("")];
}
