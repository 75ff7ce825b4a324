// Prints descriptors as `.proto` text, which parses to the same descriptors.
//
// A descriptor may come from anywhere. Linking has checked the names that it declares, and all its other text is
// escaped or checked here. What `.proto` syntax cannot express is refused.
import type { Codec } from "../../codec/types.ts";
import { SchemaError } from "../../formats/error.ts";
import { scalarText } from "../../formats/text/print-scalar.ts";
import { camelCase } from "../../support/camel-case.ts";
import { groupBy } from "../../support/group.ts";
import { quote } from "../../support/printable.ts";
import { isName } from "../../syntax/literals.ts";
import type { ScalarType } from "../../wire/scalar-types.ts";
import { readDefault } from "../defaults.ts";
import {
  EDITION_2023,
  EDITIONS,
  editionOf,
  FIELD_TYPES,
  type FileProto,
  type HasOptions,
  isScalar,
  LABELS,
  MAX_INT32,
  type Named,
  type NumberRange,
  OPTIONAL,
  type OptionsOwner,
  PROTO2,
  rangeLimitOf,
  TYPE_GROUP,
  typeKeywords,
  VISIBILITIES,
} from "../descriptor.ts";
import type { Symbols } from "../link/declare.ts";
import { mapParts } from "../link/features.ts";
import {
  type Declaration,
  type EnumSymbol,
  type FieldSymbol,
  fault,
  type MessageSymbol,
  type MethodSymbol,
  type SchemaFile,
  type ServiceSymbol,
} from "../link/symbols.ts";
import { parseFile } from "../proto/file.ts";
import { block, paragraphs, runs, textOf } from "./lines.ts";
import { optionTexts } from "./options.ts";
import { typeNameText } from "./type-names.ts";

export class ProtoPrinter {
  private readonly byDescriptor: Map<object, Declaration>;
  /** The messages that a map or a group declares, and that are printed with it. */
  private readonly implied = new Set<object>();

  constructor(
    symbols: Symbols,
    private readonly find: (name: string) => Codec | undefined,
  ) {
    this.byDescriptor = new Map(symbols.declarations.map((symbol) => [symbol.proto, symbol]));
    for (const symbol of symbols.declarations) {
      if (symbol.kind === "field" && symbol.target && (mapParts(symbol) || isOwnGroup(symbol))) {
        this.implied.add(symbol.target.proto);
      }
    }
  }

  files(files: readonly SchemaFile[]): string {
    const parts = files.map(({ proto, source }) => {
      const lines = this.file(proto);
      if (!source) checkGrammar(proto.name, textOf(lines));
      return files.length > 1 ? [`// ${proto.name}`, ...lines] : lines;
    });
    return textOf(paragraphs(parts));
  }

  symbol(symbol: Declaration): string {
    const isExtension = symbol.kind === "field" && symbol.proto.extendee;
    return textOf(isExtension ? this.extensions([symbol.proto]).flat() : this.declaration(symbol));
  }

  private file(file: FileProto): string[] {
    const edition = editionOf(file);
    const year = Object.keys(EDITIONS).find((name) => EDITIONS[name] === edition) ?? edition;
    const kinds = new Map([
      ...file.weakDependency.map((index) => [index, "weak "] as const),
      ...file.publicDependency.map((index) => [index, "public "] as const),
    ]);
    return paragraphs([
      [edition >= EDITION_2023 ? `edition = "${year}";` : `syntax = "proto${edition === PROTO2 ? 2 : 3}";`],
      file.package ? [`package ${file.package};`] : [],
      [
        ...file.dependency.map((name, index) => `import ${kinds.get(index) ?? ""}${scalarText("string", name)};`),
        ...file.optionDependency.map((name) => `import option ${scalarText("string", name)};`),
      ],
      this.statements(file, "File"),
      ...this.each([...file.service, ...file.messageType, ...file.enumType]),
      ...this.extensions(file.extension),
    ]);
  }

  private each(protos: readonly object[]): string[][] {
    return protos.flatMap((proto) => {
      const symbol = this.byDescriptor.get(proto);
      if (!symbol || this.implied.has(proto)) return [];
      if (symbol.proto.options?.mapEntry) throw fault(symbol, "name", "no map has this entry type");
      return [this.declaration(symbol)];
    });
  }

  private declaration(symbol: Declaration): string[] {
    if (symbol.kind === "message") return block(heading(symbol), this.body(symbol));
    if (symbol.kind === "enum") return this.enumeration(symbol);
    if (symbol.kind === "service") return this.service(symbol);
    return symbol.kind === "method" ? this.method(symbol) : this.field(symbol as FieldSymbol);
  }

  private body(message: MessageSymbol): string[] {
    const { proto } = message;
    const extensionRanges = proto.extensionRange.map(
      (range) => `extensions ${rangeText(range, message)}${this.list(range, "ExtensionRange")};`,
    );
    return paragraphs([
      this.statements(proto, "Message"),
      this.fields(message),
      [...extensionRanges, ...reserved(message)],
      ...this.each([...proto.nestedType, ...proto.enumType]),
      ...this.extensions(proto.extension),
    ]);
  }

  /** A oneof is printed at the position of its first member. */
  private fields(message: MessageSymbol): string[] {
    const { proto, fields } = message;
    const used = new Set(fields.map((field) => field.proto.oneofIndex));
    const empty = proto.oneofDecl.find((_, index) => !used.has(index));
    if (empty) throw fault(message, "name", `the oneof ${empty.name} has no fields`);
    const oneofOf = ({ proto: field }: FieldSymbol): Named | undefined =>
      field.proto3Optional ? undefined : proto.oneofDecl[field.oneofIndex ?? -1];
    return [...groupBy(fields, (field) => oneofOf(field) ?? field).values()].flatMap((members) => {
      const oneof = oneofOf(members[0]);
      const lines = members.flatMap((field) => this.field(field));
      return oneof ? block(`oneof ${oneof.name}`, [...this.statements(oneof, "Oneof"), ...lines]) : lines;
    });
  }

  private extensions(protos: readonly object[]): string[][] {
    const fields = protos.flatMap((proto) => (this.byDescriptor.get(proto) as FieldSymbol) ?? []);
    return runs(fields, (field) => field.proto.extendee).map(([extendee, run]) => {
      const name = typeNameText(run[0], run[0].extendee, extendee, true);
      const lines = run.flatMap((field) => this.field(field));
      return block(`extend ${name}`, lines);
    });
  }

  private field(field: FieldSymbol): string[] {
    const { proto, target } = field;
    const { name, number = 0, label = OPTIONAL, oneofIndex, proto3Optional, defaultValue, jsonName = "" } = proto;
    const parts = mapParts(field);
    if (proto3Optional && label !== OPTIONAL) {
      throw fault(field, "name", `a ${LABELS[label]} field is marked proto3_optional`);
    }
    const hasLabel =
      label !== OPTIONAL || proto3Optional || (editionOf(field.file.proto) === PROTO2 && oneofIndex === undefined);
    const prefix = hasLabel && !parts ? `${LABELS[label]} ` : "";
    const options = this.list(proto, "Field", [
      ...(defaultValue === undefined ? [] : [`default = ${defaultText(field, defaultValue)}`]),
      ...(jsonName === camelCase(name) ? [] : [`json_name = ${scalarText("string", jsonName)}`]),
    ]);
    if (isOwnGroup(field)) {
      return block(`${prefix}group ${target?.proto.name} = ${number}${options}`, this.body(target as MessageSymbol));
    }
    if (proto.type === TYPE_GROUP) throw fault(field, "type", "a group's type is declared beside it, and has its name");
    if (parts && (target as MessageSymbol).members.size > 2) {
      throw fault(field, "type", "a map's entry has only a key and a value");
    }
    const type = parts ? `map<${parts.map(typeText).join(", ")}>` : typeText(field);
    return [`${prefix}${type} ${name} = ${number}${options};`];
  }

  private enumeration(type: EnumSymbol): string[] {
    const values = type.proto.value.map(
      (value) => `${value.name} = ${value.number ?? 0}${this.list(value, "EnumValue")};`,
    );
    return block(heading(type), paragraphs([this.statements(type.proto, "Enum"), values, reserved(type)]));
  }

  private service({ proto }: ServiceSymbol): string[] {
    const methods = this.each(proto.method).flat();
    return block(`service ${proto.name}`, paragraphs([this.statements(proto, "Service"), methods]));
  }

  private method(method: MethodSymbol): string[] {
    const { proto } = method;
    const [request, response] = (["inputType", "outputType"] as const).map((part) =>
      typeNameText(method, method[part], proto[part], true),
    );
    const stream = (isStream?: boolean): string => (isStream ? "stream " : "");
    const line = `rpc ${proto.name}(${stream(proto.clientStreaming)}${request}) returns (${stream(proto.serverStreaming)}${response})`;
    return proto.options ? block(line, this.statements(proto, "Method")) : [`${line};`];
  }

  private statements({ options }: HasOptions, kind: OptionsOwner): string[] {
    return optionTexts(options, kind, this.find).map((text) => `option ${text};`);
  }

  private list({ options }: HasOptions, kind: OptionsOwner, first: string[] = []): string {
    const texts = [...first, ...optionTexts(options, kind, this.find)];
    return texts.length > 0 ? ` [${texts.join(", ")}]` : "";
  }
}

/** Parses the printed text, because only the parser knows which labels, groups and so on each edition allows. */
function checkGrammar(file: string, text: string): void {
  try {
    parseFile(file, text);
  } catch (error) {
    if (!(error instanceof SchemaError)) throw error;
    const line = text.split("\n")[(error.line ?? 1) - 1].trim();
    throw new SchemaError("invalid-descriptor", `this has no .proto form: ${error.reason}, at ${quote(line)}`, {
      file,
    });
  }
}

/** Whether the field and its type are what one `group` statement declares. */
function isOwnGroup({ proto, target, parent, file }: FieldSymbol): boolean {
  if (proto.type !== TYPE_GROUP || target?.parent !== parent || target.file !== file) return false;
  const { name, visibility, options } = target.proto;
  return name.toLowerCase() === proto.name && !visibility && !options?.mapEntry;
}

function heading({ kind, proto }: MessageSymbol | EnumSymbol): string {
  return `${VISIBILITIES[proto.visibility ?? 0]} ${kind} ${proto.name}`.trimStart();
}

function typeText(field: FieldSymbol): string {
  const { proto, target, file } = field;
  if (isScalar(proto)) return typeKeywords(editionOf(file.proto))[proto.type as number];
  return typeNameText(field, target, proto.typeName);
}

function defaultText(field: FieldSymbol, text: string): string {
  const { proto } = field;
  if (!isScalar(proto) && isName(text)) return text;
  const value = isScalar(proto) ? readDefault(proto) : undefined;
  if (value === undefined) {
    throw fault(field, "default", `the default ${quote(text)} is not a value of the field's type`);
  }
  return scalarText(FIELD_TYPES[proto.type as number] as ScalarType, value);
}

function reserved(type: MessageSymbol | EnumSymbol): string[] {
  const { proto, file } = type;
  const names = proto.reservedName.map((name) => {
    if (editionOf(file.proto) < EDITION_2023) return scalarText("string", name);
    if (!isName(name)) throw fault(type, "name", `an edition cannot reserve ${quote(name)}, which is not a valid name`);
    return name;
  });
  const lists = [proto.reservedRange.map((range) => rangeText(range, type)), names];
  return lists.filter((list) => list.length > 0).map((list) => `reserved ${list.join(", ")};`);
}

function rangeText({ start, end }: NumberRange, owner: MessageSymbol | EnumSymbol): string {
  // Only an enum's range includes its end.
  const [last, limit] = owner.kind === "enum" ? [end, MAX_INT32] : [end - 1, rangeLimitOf(owner.proto)];
  return last === start ? `${start}` : `${start} to ${end === limit ? "max" : last}`;
}
