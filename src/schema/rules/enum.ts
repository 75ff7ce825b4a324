import { camelCase } from "../../support/camel-case.ts";
import { quote } from "../../support/printable.ts";
import { type EnumProto, editionOf, type Named, PROTO2 } from "../descriptor.ts";
import { isClosed } from "../link/features.ts";
import { type EnumSymbol, fault } from "../link/symbols.ts";
import { rangeFinder, reservedNamesOf } from "./reserved.ts";

export function checkEnum(type: EnumSymbol): void {
  const { value: values, reservedRange, options } = type.proto;
  if (values.length === 0) throw fault(type, "name", "an enum needs at least one value");
  const rangeAt = rangeFinder(type, reservedRange);
  const reservedNames = reservedNamesOf(type);
  const numbers = new Map<number, Named>();
  for (const value of values) {
    const refuse = (part: string, problem: string): Error => fault({ ...type, proto: value }, part, problem);
    const { name, number = 0 } = value;
    const twin = numbers.get(number);
    if (numbers.size === 0 && number !== 0 && !isClosed(type)) {
      throw refuse("number", "the first value of an open enum must be 0");
    }
    if (twin && !options?.allowAlias) {
      throw refuse(
        "number",
        `the number ${number} is taken by ${twin.name}; to share it, add option allow_alias = true;`,
      );
    }
    if (rangeAt(number)) throw refuse("number", `the number ${number} is reserved`);
    if (reservedNames.has(name)) throw refuse("name", `the name ${quote(name)} is reserved`);
    numbers.set(number, value);
  }
  if (!(options?.deprecatedLegacyJsonFieldConflicts && editionOf(type.file.proto) === PROTO2)) checkShortNames(type);
}

/** Some languages drop the enum's name from the front of a value's, and change its case: COLOR_DARK_RED is DarkRed. */
function checkShortNames(type: EnumSymbol): void {
  const prefix = type.proto.name.replaceAll("_", "").toLowerCase();
  const seen = new Map<string, EnumProto["value"][0]>();
  for (const value of type.proto.value) {
    const short = camelCase(`_${withoutPrefix(value.name.toLowerCase(), prefix)}`);
    const twin = seen.get(short) ?? value;
    if ((twin.number ?? 0) !== (value.number ?? 0)) {
      const problem = `${value.name} and ${twin.name} differ only in case, underscores or the enum's name in front`;
      throw fault({ ...type, proto: value }, "name", problem);
    }
    seen.set(short, twin);
  }
}

/** Removes the prefix, ignoring underscores. A name that is nothing but the prefix stays as it is. */
function withoutPrefix(name: string, prefix: string): string {
  let index = 0;
  for (const letter of prefix) {
    while (name[index] === "_") index++;
    if (name[index++] !== letter) return name;
  }
  return name.slice(index).replace(/^_+/, "") || name;
}
