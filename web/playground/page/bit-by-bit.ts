// Works out a field's tag, length and value bit by bit.
import { toHex } from "../../../src/bytes/hex.ts";
import { decodeUtf8 } from "../../../src/bytes/utf8.ts";
import { printable } from "../../../src/support/printable.ts";
import { SCALAR_TYPES, type ScalarType, wireTypeOfKind } from "../../../src/wire/scalar-types.ts";
import { EGROUP, I32, LEN, VARINT, WIRE_TYPE_NAMES } from "../../../src/wire/tag.ts";
import { varintEnd, varintValue } from "../../../src/wire/varint.ts";
import { counted, element } from "../../shared/dom.ts";
import type { Row } from "../worker/rows.ts";
import { type Model, partAt } from "./model.ts";

/** What comes after a tag, indexed by its wire type. */
const WHAT_FOLLOWS = [
  "a varint follows",
  "eight bytes follow",
  "a length follows, then that many bytes",
  "fields follow, up to an end tag",
  "the group ends here",
  "four bytes follow",
];
const SHOWN_TEXT_BYTES = 4;

export function stepsOf(model: Model, row: Row): HTMLElement[] {
  const { bytes, cursor } = model;
  const { start, tagEnd, valueStart, valueEnd, end } = row;
  const isAtEndTag = cursor >= valueEnd;
  const part = partAt(row, cursor);
  const steps: HTMLElement[] = [];
  if (tagEnd > start) {
    steps.push(
      step("Tag", part === "tag" && !isAtEndTag, tagSteps(bytes.subarray(start, tagEnd), row.number, row.wireType)),
    );
  }
  if (row.wireType === LEN) {
    steps.push(
      step("Length", part === "length", lengthSteps(bytes.subarray(tagEnd, valueStart), valueEnd - valueStart)),
    );
  }
  const value = valueSteps(model, row);
  const isPacked = row.wireType === LEN && row.as !== "string" && row.as !== "bytes";
  if (value.length > 0) steps.push(step(isPacked ? "Item" : "Value", part === "value", value));
  if (end > valueEnd) {
    steps.push(step("End tag", isAtEndTag, tagSteps(bytes.subarray(valueEnd, end), row.number, EGROUP)));
  }
  if (model.isLoneVarint) {
    const note = "These bytes are one varint, not a message. In a message, a tag comes first and a value follows it.";
    steps.push(step("Note", false, [say(note)]));
  }
  return steps;
}

function step(title: string, isSelected: boolean, children: HTMLElement[]): HTMLElement {
  const className = isSelected ? "step chosen" : "step";
  return element("div", { class: className }, element("h3", {}, title), element("div", {}, ...children));
}

function tagSteps(tag: Uint8Array, number: number, wireType: number): HTMLElement[] {
  const bits = joinedBits(tag);
  const numberBits = group(bits.slice(0, -3), `field ${number}`);
  const split = stack("", numberBits, group(bits.slice(-3), WIRE_TYPE_NAMES[wireType]));
  return [
    line(...varintBytes(tag), element("span", { class: "arrow" }, "→"), split),
    say(`The last three bits are wire type ${wireType}: ${WHAT_FOLLOWS[wireType]}. The rest is the field number.`),
  ];
}

function lengthSteps(length: Uint8Array, present: number): HTMLElement[] {
  const claimed = Number(varintValue(length, 0));
  const meaning =
    claimed > present
      ? `The value should have ${counted(claimed, "byte")}, but the input ends after ${present}.`
      : `The value has ${counted(claimed, "byte")}.`;
  return [line(...varintBytes(length)), say(`${sumOf(length)}. ${meaning}`)];
}

function valueSteps(model: Model, row: Row): HTMLElement[] {
  const { as, valueStart, valueEnd } = row;
  if (as === "message" || valueStart === valueEnd) return [];
  const cursor = Math.max(valueStart, Math.min(model.cursor, valueEnd - 1));
  if (as === "string") return textSteps(model.bytes.subarray(valueStart, valueEnd), cursor - valueStart);
  if (as === "bytes") {
    const byte = model.bytes[cursor];
    const place = `This is byte ${cursor - valueStart + 1} of ${valueEnd - valueStart}.`;
    return [line(stack(hexOf(byte), group(binary(byte, 8), `${byte}`))), say(`${place} Bytes are stored as they are.`)];
  }
  return numberSteps(model, row, as, cursor);
}

/** Shows a few characters, starting with the one at `offset`. */
function textSteps(text: Uint8Array, offset: number): HTMLElement[] {
  const isContinuation = (index: number): boolean => text[index] >> 6 === 0b10;
  let start = offset;
  while (start > 0 && offset - start < 3 && isContinuation(start)) start--;
  const characters: HTMLElement[] = [];
  for (let shownBytes = 0; start < text.length && shownBytes < SHOWN_TEXT_BYTES; ) {
    let end = start + 1;
    while (end - start < 4 && isContinuation(end)) end++;
    const bytes = text.subarray(start, end);
    const character = decodeUtf8(bytes);
    const caption = character === undefined ? "not UTF-8" : printable(JSON.stringify(character));
    const bits = Array.from(bytes, (byte) => binary(byte, 8)).join(" ");
    characters.push(stack(Array.from(bytes, hexOf).join(" "), group(bits, caption)));
    shownBytes += bytes.length;
    start = end;
  }
  if (start < text.length) characters.push(element("span", { class: "arrow" }, "…"));
  return [line(...characters), say("Text is stored as UTF-8.")];
}

/** In a packed run, this works out the number at `cursor`. */
function numberSteps(model: Model, row: Row, type: ScalarType, cursor: number): HTMLElement[] {
  const { valueStart, valueEnd } = row;
  const wireType = wireTypeOfKind(SCALAR_TYPES.indexOf(type));
  let start = cursor;
  let end: number;
  if (wireType === VARINT) {
    while (start > valueStart && model.bytes[start - 1] > 0x7f) start--;
    end = varintEnd(model.bytes, start, valueEnd);
  } else {
    const size = wireType === I32 ? 4 : 8;
    start -= (start - valueStart) % size;
    end = start + size;
  }
  if (end < 0 || end > valueEnd) return [];
  const shown = model.preview({ ...row, wireType, valueStart: start, valueEnd: end });
  if (shown === undefined) return [];
  const bytes = model.bytes.subarray(start, end);
  if (wireType !== VARINT) return fixedSteps(bytes, type, shown);
  return [line(...varintBytes(bytes)), say(`${sumOf(bytes)}.${varintMeaning(type, varintValue(bytes, 0), shown)}`)];
}

function varintMeaning(type: string, raw: bigint, shown: string): string {
  if (type === "bool") return ` Anything but 0 is true, so it is ${shown}.`;
  const isTruncated = type.endsWith("32") && raw >= 2n ** 32n;
  const low = isTruncated ? ` Only the low 32 bits count, which are ${BigInt.asUintN(32, raw)}.` : "";
  if (type.startsWith("sint")) return `${low} Zigzag stores 0, -1, 1, -2 as 0, 1, 2, 3, so it stands for ${shown}.`;
  if (shown.startsWith("-")) {
    return ` The highest of its ${type.slice(-2)} bits is set, so in two's complement it is ${shown}.`;
  }
  return low;
}

function fixedSteps(bytes: Uint8Array, type: ScalarType, shown: string): HTMLElement[] {
  const highFirst = bytes.toReversed();
  const order = `The lowest byte comes first, so the bytes are reversed: 0x${toHex(highFirst)}`;
  if (type === "float" || type === "double") {
    const [bits, sum] = floatSteps(Array.from(highFirst, (byte) => binary(byte, 8)).join(""), shown);
    return [bits, say(`${order}.\n${sum}`)];
  }
  const bits = Array.from(highFirst, (byte) => stack(hexOf(byte), group(binary(byte, 8), `${byte}`)));
  return [line(...bits), say(`${order}, which is ${shown} as ${type}.`)];
}

function floatSteps(bits: string, shown: string): [HTMLElement, string] {
  const width = bits.length === 32 ? 8 : 11;
  const exponentBits = bits.slice(1, 1 + width);
  const fractionBits = bits.slice(1 + width);
  const exponent = Number.parseInt(exponentBits, 2);
  const bias = 2 ** (width - 1) - 1;
  const fraction = Number.parseInt(fractionBits, 2) / 2 ** fractionBits.length;
  const sign = bits[0] === "1" ? "−" : "+";
  let sum = `${sign}(1 + ${fraction}) × 2^(${exponent} − ${bias}) = ${shown}`;
  if (exponent === 0) sum = `${sign}${fraction} × 2^${1 - bias} = ${shown}`;
  else if (exponent === 2 * bias + 1) sum = `An exponent of all ones is special: this is ${shown}.`;
  const parts = [
    group(bits[0], "sign"),
    group(exponentBits, `exponent ${exponent}`),
    group(fractionBits, `fraction ${fraction}`),
  ];
  return [line(...parts), sum];
}

/** Shows each byte in hex, and below that its continuation bit and its seven bits of the number. */
function varintBytes(bytes: Uint8Array): HTMLElement[] {
  return Array.from(bytes, (byte) => {
    const flag = group(`${byte >> 7}`, byte >> 7 ? "more" : "last", "flag");
    return stack(hexOf(byte), flag, group(binary(byte & 0x7f, 7), `${byte & 0x7f}`));
  });
}

function sumOf(varint: Uint8Array): string {
  if (varint.length === 1) return `${joinedBits(varint)} is ${varint[0]}`;
  const terms = Array.from(varint, (byte, place) => {
    if (place === 0) return `${byte & 0x7f}`;
    return `${byte & 0x7f} × 128${place > 1 ? `^${place}` : ""}`;
  });
  const shortened = terms.length > 5 ? [...terms.slice(0, 2), "…", terms.at(-1)] : terms;
  return `Each byte holds seven bits, lowest first:\n${shortened.join(" + ")} = ${varintValue(varint, 0)}`;
}

function joinedBits(varint: Uint8Array): string {
  return Array.from(varint, (byte) => binary(byte & 0x7f, 7))
    .reverse()
    .join("");
}

/** Groups of bits side by side, under a title that spans them all. */
function stack(title: string, ...groups: HTMLElement[]): HTMLElement {
  return element("span", { class: "stack" }, element("span", { class: "hex" }, title), ...groups);
}

/** Some bits in a box, with a caption below that says what those bits mean. */
function group(bits: string, caption: string, className = ""): HTMLElement {
  return element("span", { class: `group ${className}` }, element("code", {}, bits), element("small", {}, caption));
}

const line = (...children: HTMLElement[]): HTMLElement => element("p", { class: "bits" }, ...children);
const say = (text: string): HTMLElement => element("p", {}, text);
const binary = (value: number, width: number): string => value.toString(2).padStart(width, "0");
const hexOf = (byte: number): string => `0x${byte.toString(16).padStart(2, "0")}`;
