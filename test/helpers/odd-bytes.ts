// Valid messages that no encoder would write, and what it means for two decoded messages to be equal.
import { encodeVarint, readFields, toHex, WireType } from "barewire";
import { parseProto } from "barewire/schema";
import fc from "fast-check";
import { randomSchema } from "./random-schema.ts";

const { VARINT, I64, LEN, SGROUP, EGROUP, I32 } = WireType;

/** All the hard cases in one type, so that they meet each other more often than in a random one. */
export const dense = parseProto(`syntax = "proto2";
  enum E { ZERO = 0; TWO = 2; }
  message M {
    oneof pick { M a = 1; M b = 2; E c = 3; bytes d = 4; }
    optional M child = 5;
    repeated E list = 6 [packed = true];
    map<string, E> names = 7;
    map<bool, M> kids = 8;
    optional Set set = 9;
    optional float ratio = 10;
  }
  message Set { option message_set_wire_format = true; extensions 4 to max; }
  extend Set { optional M first = 4; optional M second = 5; }`);

const fixed = (name) => fc.constant({ type: dense.message(name), [fc.toStringMethod]: () => name });

/** `{ type }`, and dice that are seeded by the property test. */
export const typeAndDice = [
  fc.oneof({ arbitrary: randomSchema(), weight: 4 }, fixed("M"), fixed("Set")),
  fc.noShrink(fc.noBias(fc.integer({ min: 1, max: 2 ** 31 - 2 }))),
];

export class Dice {
  constructor(private state) {}
  below(limit) {
    this.state = (this.state * 48_271) % (2 ** 31 - 1);
    return this.state % limit;
  }
  oneIn(count) {
    return this.below(count) === 0;
  }
  pick(list) {
    return list[this.below(list.length)];
  }
}

// Few values, so that they often meet: among them are unknown enum numbers, high bits that a 32-bit field drops,
// two NaNs, -0, and two invalid texts that both read as U+FFFD.
const VARINTS = [0n, 0n, 1n, 2n, 2n, 99n, 2n ** 32n, 2n ** 32n + 2n, 2n ** 32n - 1n, 2n ** 64n - 1n];
const FIXED = {
  [I32]: ["00000000", "00000080", "0000803f", "0000c07f", "0100c0ff"],
  [I64]: ["0000000000000000", "0000000000000080", "000000000000f03f", "000000000000f87f", "010000000000f8ff"],
};
const TEXTS = ["", "61", "efbfbd", "efbbbf61"];
const BROKEN_TEXTS = ["ff", "fe"];

export function entryFields({ keyType, type, lenientUtf8 }) {
  return [
    { number: 1, key: "key", type: keyType, lenientUtf8 },
    { number: 2, key: "value", type, lenientUtf8 },
  ];
}

function wireTypeOf(type) {
  if (/^(float|s?fixed32)$/.test(type)) return I32;
  if (/^(double|s?fixed64)$/.test(type)) return I64;
  return type.fields || type === "string" || type === "bytes" ? LEN : VARINT;
}

function randomNumber(dice, wireType) {
  return wireType === VARINT ? dice.pick(VARINTS) : dice.pick(FIXED[wireType]);
}

/** A message as a list of `{ number, wireType }`, each with a `value`, a `run` of values or `fields`. */
export function randomFields(dice, { name, fields }, depth = 3) {
  const count = depth > 0 ? dice.below(2 + depth * 2) : 0;
  return Array.from({ length: count }, () => {
    const field = dice.pick(fields);
    if (!field || dice.oneIn(10)) return strayField(dice, field);
    const { number, type, label, group, lenientUtf8 } = field;
    if (label === "map" || type.fields) {
      const inner = label === "map" ? randomFields(dice, { fields: entryFields(field) }, depth) : undefined;
      const message = { number, wireType: group ? SGROUP : LEN, fields: inner ?? randomFields(dice, type, depth - 1) };
      return name === "Set" && !dice.oneIn(4) ? itemOf(dice, message) : message;
    }
    const wireType = wireTypeOf(type);
    if (wireType === LEN) {
      return { number, wireType, value: dice.pick(lenientUtf8 ? [...TEXTS, ...BROKEN_TEXTS] : TEXTS) };
    }
    if (label !== "repeated") return { number, wireType, value: randomNumber(dice, wireType) };
    return { number, wireType, run: Array.from({ length: dice.below(4) }, () => randomNumber(dice, wireType)) };
  });
}

/** An unknown number, or a known one with a wire type that may be wrong. */
function strayField(dice, field) {
  const number = field && dice.oneIn(2) ? field.number : 60;
  const wireType = dice.pick([VARINT, I32, I64, LEN, SGROUP]);
  if (wireType === LEN || wireType === SGROUP) {
    return { number, wireType, fields: number === 60 && dice.oneIn(2) ? [strayField(dice), strayField(dice)] : [] };
  }
  return { number, wireType, value: randomNumber(dice, wireType) };
}

function itemOf(dice, { number, fields }) {
  const id = { number: 2, wireType: VARINT, value: BigInt(dice.oneIn(8) ? 77 : number) };
  const content = { number: 3, wireType: LEN, fields };
  return { number: 1, wireType: SGROUP, fields: dice.oneIn(2) ? [id, content] : [content, id] };
}

/** One small change at any depth, which may or may not change the meaning. */
export function mutate(dice, fields) {
  if (fields.length === 0) return fields;
  const at = dice.below(fields.length);
  const field = fields[at];
  const others = fields.toSpliced(at, 1);
  const choices = [
    () => others,
    () => others.toSpliced(dice.below(fields.length), 0, field),
    () => fields.toSpliced(dice.below(fields.length + 1), 0, field),
  ];
  if (field.fields) {
    const cut = dice.below(field.fields.length + 1);
    const halves = [field.fields.slice(0, cut), field.fields.slice(cut)].map((half) => ({ ...field, fields: half }));
    const changed = () => fields.with(at, { ...field, fields: mutate(dice, field.fields) });
    choices.push(() => fields.toSpliced(at, 1, ...halves), changed, changed, changed);
  } else if (field.value !== undefined) {
    const value = field.wireType === LEN ? dice.pick(TEXTS) : randomNumber(dice, field.wireType);
    const twin = BROKEN_TEXTS.includes(field.value) ? dice.pick([...BROKEN_TEXTS, "efbfbd"]) : value;
    choices.push(() => fields.with(at, { ...field, value: twin }));
  }
  return dice.pick(choices)();
}

/** Each time with other padding, and with runs packed, split or unpacked. */
export function write(dice, fields) {
  const varint = (value) => {
    const bytes = Buffer.from(encodeVarint(value));
    if (bytes.length > 4 || !dice.oneIn(20)) return bytes.toString("hex");
    bytes[bytes.length - 1] |= 0x80;
    return `${bytes.toString("hex")}00`;
  };
  const valueHex = (value) => (typeof value === "bigint" ? varint(value) : value);
  const fieldHex = (number, wireType, hex) => {
    const length = wireType === LEN ? varint(hex.length / 2) : "";
    return varint(number * 8 + wireType) + length + hex + (wireType === SGROUP ? varint(number * 8 + EGROUP) : "");
  };
  const messageHex = (list) =>
    list
      .map(({ number, wireType, value, run, fields }) => {
        if (!run) return fieldHex(number, wireType, fields ? messageHex(fields) : valueHex(value));
        const cut = dice.below(run.length + 1);
        const loose = run.slice(0, cut).map((item) => fieldHex(number, wireType, valueHex(item)));
        return loose.join("") + (cut < run.length ? fieldHex(number, LEN, run.slice(cut).map(valueHex).join("")) : "");
      })
      .join("");
  return new Uint8Array(Buffer.from(messageHex(fields), "hex"));
}

/**
 * A decoded value in a form that `isDeepStrictEqual` can judge. Unknown fields become, for each number, their wire
 * types and values in order, so that neither their padding nor their order among other numbers counts.
 */
export function meaningOf(value) {
  if (typeof value !== "object") return value;
  if (value instanceof Uint8Array) return toHex(value);
  if (value instanceof Map) return new Map([...value].map(([key, item]) => [key, meaningOf(item)]));
  if (Array.isArray(value)) return value.map(meaningOf);
  const { $unknown, ...known } = value;
  const entries = Object.entries(known).filter(([, item]) => item !== undefined);
  const meaning = Object.fromEntries(entries.map(([key, item]) => [key, meaningOf(item)]));
  return $unknown ? { ...meaning, $unknown: byNumber(readFields(Buffer.concat($unknown))) } : meaning;
}

function byNumber(fields) {
  return fields
    .map(({ number, wireType, value }) => [number, wireType, wireType === SGROUP ? byNumber(value) : meaningOf(value)])
    .sort(([a], [b]) => a - b);
}
