// Works a field's tag, length and value out bit by bit.
import { toHex } from "../../src/bytes/hex.ts";
import { SCALAR_TYPES, wireTypeOfKind } from "../../src/wire/scalar-types.ts";
import { I32, LEN, SGROUP, VARINT, WIRE_TYPE_NAMES } from "../../src/wire/tag.ts";
import { varintEnd, varintValue } from "../../src/wire/varint.ts";
import type { Row } from "../engine/rows.ts";
import { counted, element } from "./dom.ts";
import { type Model, partAt } from "./model.ts";

const WIRE_TYPES = [
  "a varint follows",
  "eight bytes follow",
  "a length follows, and then that many bytes",
  "fields follow, up to an end tag",
  "",
  "four bytes follow",
];

export function stepsOf(model: Model, row: Row): HTMLElement[] {
  const { bytes, cursor } = model;
  const step = (part: string, title: string, children: HTMLElement[]): HTMLElement =>
    element(
      "div",
      { class: part === partAt(row, cursor) ? "step chosen" : "step" },
      element("h3", {}, title),
      ...children,
    );
  const steps = [step("tag", "Tag", tagSteps(bytes.subarray(row.start, row.tagEnd), row))];
  if (row.wireType === LEN) {
    const length = bytes.subarray(row.tagEnd, row.valueStart);
    steps.push(
      step("length", "Length", [
        varintBits(length),
        say(`${sumOf(length)}. The value has ${counted(Number(varintValue(length, 0)), "byte")}.`),
      ]),
    );
  }
  const value = valueSteps(model, row);
  return value.length > 0 ? [...steps, step("value", row.wireType === LEN ? "Item" : "Value", value)] : steps;
}

function tagSteps(tag: Uint8Array, { number, wireType }: Row): HTMLElement[] {
  const bits = joined(tag);
  const split = [
    arrow(),
    group(bits.slice(0, -3), `field ${number}`),
    group(bits.slice(-3), WIRE_TYPE_NAMES[wireType]),
  ];
  return [
    varintBits(tag, ...split),
    say(`The last three bits are wire type ${wireType}: ${WIRE_TYPES[wireType]}. The rest is the field's number.`),
  ];
}

/** In a packed run, the number under the cursor is the one that is worked out. */
function valueSteps(model: Model, row: Row): HTMLElement[] {
  const { as, valueStart, valueEnd } = row;
  if (as === "message" || as === "string" || as === "bytes" || row.wireType === SGROUP || valueStart === valueEnd)
    return [];
  const wireType = wireTypeOfKind(SCALAR_TYPES.indexOf(as));
  const size = wireType === I32 ? 4 : 8;
  let start = Math.max(valueStart, Math.min(model.cursor, valueEnd - 1));
  if (wireType !== VARINT) start -= (start - valueStart) % size;
  else while (start > valueStart && model.bytes[start - 1] > 0x7f) start--;
  const end = wireType === VARINT ? varintEnd(model.bytes, start, valueEnd) : start + size;
  const shown =
    end < 0 || end > valueEnd ? undefined : model.preview({ ...row, wireType, valueStart: start, valueEnd: end });
  if (shown === undefined) return [];
  const bytes = model.bytes.subarray(start, end);
  if (wireType === VARINT)
    return [varintBits(bytes), say(`${sumOf(bytes)}.${varintMeaning(as, varintValue(bytes, 0), shown)}`)];
  const highFirst = bytes.toReversed();
  const order = say(
    `The lowest byte comes first, so ${spaced(bytes)} is 0x${toHex(highFirst)}${/float|double/.test(as) ? "." : `, which is ${shown} as ${as}.`}`,
  );
  if (as === "float" || as === "double")
    return [order, ...floatSteps(Array.from(highFirst, (byte) => binary(byte, 8)).join(""), shown)];
  return [
    order,
    element("p", { class: "bits" }, ...Array.from(highFirst, (byte) => group(binary(byte, 8), spaced([byte])))),
  ];
}

function varintMeaning(type: string, raw: bigint, shown: string): string {
  if (type.startsWith("sint")) return ` Zigzag counts 0, -1, 1, -2 as 0, 1, 2, 3, so it stands for ${shown}.`;
  if (type === "bool") return ` Anything but 0 is true, so it is ${shown}.`;
  if (shown.startsWith("-")) return ` The top bit is set, so in two's complement it is ${shown}.`;
  return `${raw}` === shown ? "" : ` Its low 32 bits are ${shown}.`;
}

function floatSteps(bits: string, shown: string): HTMLElement[] {
  const width = bits.length === 32 ? 8 : 11;
  const [exponentBits, fractionBits] = [bits.slice(1, 1 + width), bits.slice(1 + width)];
  const [exponent, bias] = [Number.parseInt(exponentBits, 2), 2 ** (width - 1) - 1];
  const fraction = Number.parseInt(fractionBits, 2) / 2 ** fractionBits.length;
  const sign = bits[0] === "1" ? "−" : "+";
  const sum =
    exponent === 0 ? `${sign}${fraction} × 2^${1 - bias}` : `${sign}(1 + ${fraction}) × 2^(${exponent} − ${bias})`;
  return [
    element(
      "p",
      { class: "bits" },
      group(bits[0], "sign"),
      group(exponentBits, `exponent ${exponent}`),
      group(fractionBits, `fraction ${fraction}`),
    ),
    say(exponent === 2 * bias + 1 ? `An exponent of all ones is special: this is ${shown}.` : `${sum} = ${shown}`),
  ];
}

/** Each byte, with the bit that says whether another follows set apart. */
function varintBits(bytes: Uint8Array, ...after: HTMLElement[]): HTMLElement {
  const parts = [...bytes].flatMap((byte) => [
    group(`${byte >> 7}`, byte >> 7 ? "more" : "last", "flag"),
    group(binary(byte & 0x7f, 7), `0x${spaced([byte])}`),
  ]);
  return element("p", { class: "bits" }, ...parts, ...after);
}

function sumOf(bytes: Uint8Array): string {
  if (bytes.length === 1) return `${joined(bytes)} is ${bytes[0]}`;
  const terms = Array.from(
    bytes,
    (byte, place) => `${byte & 0x7f}${place === 0 ? "" : place === 1 ? " × 128" : ` × 128^${place}`}`,
  );
  return `Seven bits a byte, lowest first: ${terms.join(" + ")} = ${varintValue(bytes, 0)}`;
}

function joined(varint: Uint8Array): string {
  return Array.from(varint, (byte) => binary(byte & 0x7f, 7))
    .reverse()
    .join("");
}

function group(bits: string, caption: string, className = ""): HTMLElement {
  return element("span", { class: className }, element("code", {}, bits), element("small", {}, caption));
}

const arrow = (): HTMLElement => element("span", { class: "arrow" }, "→");
const say = (text: string): HTMLElement => element("p", {}, text);
const binary = (value: number, width: number): string => value.toString(2).padStart(width, "0");
const spaced = (bytes: Iterable<number>): string =>
  Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join(" ");
