// Bytes that a decoder must reject.
import { fromHex } from "../../../bytes/hex.ts";
import { acceptsRun, entryTypeOf, isCodec, wireTypeOfField } from "../../../codec/reflect.ts";
import type { FieldInfo } from "../../../codec/types.ts";
import { EGROUP, I32, I64, LEN, VARINT } from "../../../wire/tag.ts";
import { decodeVarint, encodeVarint } from "../../../wire/varint.ts";
import { assemble } from "../../notation/assemble.ts";
import type { Case, Place } from "./place.ts";
import { afterVarint, isList, join, NOTHING, tagOf, writeLength, writeOne } from "./write.ts";

const BAD_UTF8 = Object.entries({
  "invalid UTF-8": "c328",
  "a surrogate in UTF-8": "eda080",
  "overlong UTF-8 of 2 bytes": "c080",
  "overlong UTF-8 of 3 bytes": "e09fbf",
  "overlong UTF-8 of 4 bytes": "f08fbfbf",
  "UTF-8 above U+10FFFF": "f4908080",
  "UTF-8 that ends inside a character": "61e282",
  "a stray continuation byte in UTF-8": "80",
  "invalid UTF-8 after 16 letters": `${"61".repeat(16)}ff`,
});

/** Messages that each lack one required field. */
function incompleteMessages(place: Place): Case[] {
  const required = place.fields.filter((field) => field.label === "required" && !place.limitsOf(field).isIgnored);
  const parts = required.map((field) => place.write(field, place.value(field, 1, 0)));
  return required.map(({ name }, index) => [
    `without the required ${name}`,
    join(...parts.toSpliced(index, 1)),
    "damaged",
  ]);
}

/** Vectors in which this message lacks a required field, or ends in damage to the wire format. */
export function* brokenMessageCases(place: Place): Generator<Case> {
  yield* place.ofMessage(incompleteMessages(place));
  // A group has no length, so damage in it would run on into what follows.
  if (place.holder?.field.group || place.isMessageSet) return;
  const free = place.freeNumber();
  const broken = Object.entries({
    "a tag that is cut short": "`80`",
    "a tag with no value": `${free}:VARINT`,
    "field number 0": "`0001`",
    "field number 0 with a length": "`0200`",
    "wire type 6": `${free * 8 + 6} 0`,
    "wire type 7": `${free * 8 + 7} 0`,
    "wire type 6 with no value": `${free * 8 + 6}`,
    "wire type 7 with no value": `${free * 8 + 7}`,
    "a varint that is cut short": `${free}:VARINT \`80\``,
    "a varint of 11 bytes": `${free}:VARINT \`${"80".repeat(10)}01\``,
    "a fixed32 that is cut short": `${free}:I32 \`010203\``,
    "a fixed64 that is cut short": `${free}:I64 \`01020304050607\``,
    "a length that is cut short": `${free}:LEN \`80\``,
    "a length past the end": `${free}:LEN 2 \`00\``,
    "a length of 2^32 - 1": `${free}:LEN ${2 ** 32 - 1}`,
    "a length of 2^32": `${free}:LEN ${2 ** 32}`,
    "a group with no end": `${free}:SGROUP`,
    "the end of a group that never began": `${free}:EGROUP`,
    "a group with the end tag of another": `${free}:SGROUP ${free + 1}:EGROUP`,
  });
  const least = place.message();
  yield* place.ofMessage(broken.map(([name, protoscope]) => [name, join(least, assemble(protoscope)), "damaged"]));
  if (!place.holder) return;
  const trailer = trailerOf(place.root);
  const overrun = place.wrap(join(least, assemble(`${free}:LEN ${trailer.length}`)));
  yield [`${place.path}: unknown bytes run past the end of their message`, join(overrun, trailer), "damaged"];
}

/** Vectors in which this field is damaged. */
export function* brokenFieldCases(place: Place, field: FieldInfo): Generator<Case> {
  yield* place.ofField(field, brokenContent(place, field));
  if (place.holder?.field.group || place.isMessageSet) return;
  const ending = (name: string, bytes: Uint8Array, trailer = NOTHING): Case => [
    `${place.pathOf(field)}: ${name}`,
    join(place.wrap(join(place.message(), bytes)), trailer),
    "damaged",
  ];
  const value = place.value(field, 2, 1);
  const whole = place.write(field, value);
  const isDelimited = field.packed || wireTypeOfField(field) === LEN;
  const tag = whole.subarray(0, decodeVarint(whole).length);
  yield ending("cut short", whole.subarray(0, -1));
  yield ending("cut after its tag", tag);
  if (isDelimited) {
    yield ending("a length of 2^31", join(tag, encodeVarint(2 ** 31)));
    yield ending("a length whose low 32 bits are 0", join(tag, encodeVarint(2 ** 32)));
  } else if (wireTypeOfField(field) === VARINT) {
    yield ending("a value of 11 bytes", join(tag, fromHex(`81${"80".repeat(9)}00`)));
  }
  if (!place.holder) return;
  // The bytes that are missing from the message are there in the buffer.
  const trailer = trailerOf(place.root);
  const overrun = isDelimited ? join(tag, encodeVarint(trailer.length)) : whole.subarray(0, -1);
  yield ending("runs past the end of its message", overrun, trailer);
}

/** The field's bytes, with a right length around wrong content. */
function* brokenContent(place: Place, field: FieldInfo): Generator<Case> {
  const damaged = (name: string, bytes: Uint8Array): Case => [name, bytes, "damaged"];
  if (field.type === "string" && !field.lenientUtf8) {
    const holding = (hex: string): Uint8Array => place.write({ ...field, type: "bytes" }, fromHex(hex));
    for (const [name, hex] of BAD_UTF8) {
      if (hex.length / 2 <= place.limitsOf(field).maxLength) yield damaged(name, holding(hex));
    }
    const good = place.write(field, place.value(field, 0));
    yield damaged("invalid UTF-8 between two valid values", join(good, holding("ff"), good));
  }
  if (acceptsRun(field)) {
    const item = afterVarint(writeOne(field, place.value(field, 1)));
    const isFixed = wireTypeOfField(field) === I32 || wireTypeOfField(field) === I64;
    const cut = writeLength(field, item, isFixed ? item.subarray(0, item.length / 2) : Uint8Array.of(0x80));
    yield damaged("a packed run that ends inside a number", cut);
    yield damaged("a packed run that ends inside a number, before another", join(cut, writeLength(field, item)));
    if (!isFixed) yield damaged("a packed number of 11 bytes", writeLength(field, fromHex(`81${"80".repeat(9)}00`)));
  }
  if (field.keyType) {
    const [keyField, valueField] = entryTypeOf(place.type, field).fields;
    const key = writeOne(keyField, place.samples.key(place.type, field, 2));
    const value = writeOne(valueField, place.value(field, 2, 1));
    const whole = writeLength(field, key, value);
    yield damaged("an entry that ends inside its value", join(writeLength(field, key, value.subarray(0, -1)), whole));
    yield damaged("an entry that ends inside its key", join(writeLength(field, value, key.subarray(0, -1)), whole));
    if (wireTypeOfField(valueField) === LEN) {
      const overrun = writeLength(field, key, tagOf(valueField), encodeVarint(whole.length));
      yield damaged("a value that runs past the end of its entry", join(overrun, whole));
    }
    if (field.keyType === "string" && !field.lenientUtf8) {
      yield damaged("invalid UTF-8 in a key", writeLength(field, writeLength(keyField, fromHex("ff")), value));
    }
  }
  if (field.group) {
    const unclosed = join(tagOf(field), place.inside(field).message());
    const end = tagOf({ ...field, number: place.freeNumber() }, EGROUP);
    yield damaged("closed by the end tag of another group", join(unclosed, end));
  }
  if (isCodec(field.type)) {
    const inner = place.inside(field);
    for (const [name, bytes] of incompleteMessages(inner).slice(0, 1)) {
      yield damaged(`holds a message ${name}`, place.write(field, bytes));
      if (isList(field)) yield damaged(`a second item ${name}`, place.write(field, inner.message(), bytes));
    }
  }
  if (isCodec(field.type) && !field.group) {
    const good = place.inside(field).message();
    const bad = join(good, Uint8Array.of(0x80));
    yield damaged("holds a damaged message", place.write(field, bad));
    const name = `a damaged ${isList(field) ? "item" : "copy"} before a valid one`;
    yield damaged(name, join(place.write(field, bad), place.write(field, good)));
  }
}

/** A short field for the end of the outermost message. In ASCII, it also passes as the content of a string. */
function trailerOf(root: Place): Uint8Array {
  const unknown = assemble(`${root.freeNumber()}: 1`);
  if (unknown.length === 2) return unknown;
  const field = root.fields.find((field) => wireTypeOfField(field) === VARINT && field.number < 16);
  return field ? join(tagOf(field), Uint8Array.of(1)) : unknown;
}
