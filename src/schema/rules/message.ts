import { camelCase } from "../../support/camel-case.ts";
import { quote } from "../../support/printable.ts";
import { isFieldNumber, MAX_FIELD_NUMBER } from "../../wire/tag.ts";
import { editionOf, type NumberRange, PROTO3, REPEATED, rangeLimitOf, TYPE_MESSAGE } from "../descriptor.ts";
import { hasLegacyJson } from "../link/features.ts";
import { type FieldSymbol, fault, type MessageSymbol } from "../link/symbols.ts";
import { type RangeFinder, rangeFinder, reservedNamesOf } from "./reserved.ts";

export function checkMessage(message: MessageSymbol): void {
  const { oneofDecl, options } = message.proto;
  checkNumbers(message);
  const reservedNames = reservedNamesOf(message);
  for (const field of message.fields) {
    const { name, oneofIndex, extendee } = field.proto;
    if (reservedNames.has(name)) throw fault(field, "name", `the name ${quote(name)} is reserved`);
    if (oneofIndex !== undefined && !oneofDecl[oneofIndex]) {
      throw fault(field, "name", `there is no oneof ${oneofIndex}`);
    }
    if (extendee) throw fault(field, "name", "an extension is listed among a message's own fields");
  }
  if (options?.messageSetWireFormat) checkMessageSet(message);
  if (!options?.deprecatedLegacyJsonFieldConflicts) checkJsonNames(message);
}

function checkNumbers(message: MessageSymbol): void {
  const { reservedRange, extensionRange } = message.proto;
  const rangeAt = rangeFinder(message, [...reservedRange, ...extensionRange]);
  const limit = rangeLimitOf(message.proto);
  const tooHigh = extensionRange.find(({ end }) => end > limit);
  if (tooHigh) throw fault({ ...message, proto: tooHigh }, "name", `extension numbers end at ${MAX_FIELD_NUMBER}`);

  const extensionRanges = new Set<NumberRange | undefined>(extensionRange);
  const numbers = new Map<number, FieldSymbol>();
  for (const field of [...message.fields, ...message.extensions]) {
    const { number } = field.proto;
    const refuse = (problem: string): Error => fault(field, "number", problem);
    const twin = numbers.get(number);
    if (twin) throw refuse(`the number ${number} is taken by ${twin.name}${freeNumberHint(message, rangeAt, field)}`);
    numbers.set(number, field);
    if (!(number >= 1 && number < limit)) throw refuse(`expected a field number from 1 to ${limit - 1}`);
    if (isReservedByProtobuf(number)) throw refuse("the numbers 19000 to 19999 are set aside for protobuf itself");
    const range = rangeAt(number);
    const isForExtensions = extensionRanges.has(range);
    if (field.extendee && !isForExtensions) throw refuse(`${message.name} has no extension range that holds ${number}`);
    if (!field.extendee && range) {
      throw refuse(`the number ${number} is ${isForExtensions ? "set aside for extensions" : "reserved"}`);
    }
  }
}

function freeNumberHint({ fields }: MessageSymbol, rangeAt: RangeFinder, { extendee }: FieldSymbol): string {
  const next = fields.reduce((highest, { proto }) => Math.max(highest, proto.number), 0) + 1;
  return extendee || rangeAt(next) || !isFieldNumber(next) || isReservedByProtobuf(next) ? "" : `; ${next} is free`;
}

function isReservedByProtobuf(number: number): boolean {
  return number >= 19_000 && number <= 19_999;
}

function checkMessageSet(message: MessageSymbol): void {
  if (editionOf(message.file.proto) === PROTO3) throw fault(message, "name", "proto3 has no message sets");
  const isItem = ({ proto }: FieldSymbol): boolean => proto.type === TYPE_MESSAGE && proto.label !== REPEATED;
  const misfit = message.fields[0] ?? message.extensions.find((field) => !isItem(field));
  if (misfit) throw fault(misfit, "name", "a message set holds only extensions that are single messages");
}

/** The default names must differ, and so must the names in use. In proto2, only two custom names are a clash. */
function checkJsonNames(message: MessageSymbol): void {
  const isLegacy = hasLegacyJson(message);
  const [byDefault, inUse] = [new Map<string, FieldSymbol>(), new Map<string, FieldSymbol>()];
  const claim = (names: Map<string, FieldSymbol>, name: string, field: FieldSymbol): void => {
    const twin = names.get(name);
    if (twin) throw fault(field, "name", `the JSON name ${quote(name)} is taken by ${twin.name}`);
    names.set(name, field);
  };
  for (const field of message.fields) {
    const defaultName = camelCase(field.proto.name);
    const { jsonName = defaultName } = field.proto;
    if (/^\[.*\]$/s.test(jsonName)) throw fault(field, "jsonName", "a JSON name in brackets would mean an extension");
    if (!isLegacy) claim(byDefault, defaultName, field);
    if (!isLegacy || jsonName !== defaultName) claim(inUse, jsonName, field);
  }
}
