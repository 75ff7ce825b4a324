// Descriptors back into `.proto` text, which parses to the same descriptors.

import type { Codec } from "../../codec/types.ts";
import { scalarText } from "../../formats/text/print-scalar.ts";
import { camelCase } from "../../support/camel-case.ts";
import { MAX_FIELD_NUMBER } from "../../wire/tag.ts";
import type { OptionsOwner } from "../descriptor.ts";
import {
  EDITION_2023,
  EDITIONS,
  editionOf,
  FIELD_TYPES,
  type FileProto,
  type HasOptions,
  LABELS,
  MAX_INT32,
  type Named,
  type NumberRange,
  OPTIONAL,
  PROTO2,
  TYPE_GROUP,
  type TypeProto,
  typeKeywords,
  VISIBILITIES,
} from "../descriptor.ts";
import type { Symbols } from "../link/declare.ts";
import { mapParts } from "../link/features.ts";
import type {
  Declaration,
  EnumEntry,
  FieldEntry,
  MessageEntry,
  MethodEntry,
  SchemaFile,
  ServiceEntry,
} from "../link/symbols.ts";
import { block, paragraphs, runs, textOf } from "./lines.ts";
import { optionTexts } from "./options.ts";
import { shortName } from "./short-name.ts";

export class ProtoPrinter {
  private readonly entries: Map<object, Declaration>;
  /** The messages that a map or a group declares, and that are printed with it. */
  private readonly implied = new Set<object>();

  constructor(
    symbols: Symbols,
    private readonly find: (name: string) => Codec | undefined,
  ) {
    this.entries = new Map(symbols.declarations.map((entry) => [entry.proto, entry]));
    for (const entry of symbols.declarations) {
      if (entry.kind === "field" && entry.target && (mapParts(entry) || isOwnGroup(entry)))
        this.implied.add(entry.target.proto);
    }
  }

  files(files: readonly SchemaFile[]): string {
    return textOf(
      paragraphs(files.map(({ proto }) => [...(files.length > 1 ? [`// ${proto.name}`] : []), ...this.file(proto)])),
    );
  }

  symbol(entry: Declaration): string {
    return textOf(
      entry.kind === "field" && entry.proto.extendee ? this.extensions([entry.proto]).flat() : this.declaration(entry),
    );
  }

  private file(file: FileProto): string[] {
    const edition = editionOf(file);
    const year = Object.keys(EDITIONS).find((name) => EDITIONS[name] === edition) ?? edition;
    const kindOf = (index: number): string =>
      file.publicDependency.includes(index) ? "public " : file.weakDependency.includes(index) ? "weak " : "";
    return paragraphs([
      [edition >= EDITION_2023 ? `edition = "${year}";` : `syntax = "proto${edition === PROTO2 ? 2 : 3}";`],
      file.package ? [`package ${file.package};`] : [],
      [
        ...file.dependency.map((name, index) => `import ${kindOf(index)}${scalarText("string", name)};`),
        ...file.optionDependency.map((name) => `import option ${scalarText("string", name)};`),
      ],
      this.statements(file, "File"),
      ...this.each([...file.service, ...file.messageType, ...file.enumType]),
      ...this.extensions(file.extension),
    ]);
  }

  private each(protos: readonly object[]): string[][] {
    return protos.flatMap((proto) => {
      const entry = this.entries.get(proto);
      return entry && !this.implied.has(proto) ? [this.declaration(entry)] : [];
    });
  }

  private declaration(entry: Declaration): string[] {
    if (entry.kind === "message") return block(heading(entry), this.body(entry));
    if (entry.kind === "enum") return this.enumeration(entry);
    if (entry.kind === "service") return this.service(entry);
    return entry.kind === "method" ? this.method(entry) : this.field(entry as FieldEntry);
  }

  private body(message: MessageEntry): string[] {
    const { proto } = message;
    const end = proto.options?.messageSetWireFormat ? MAX_INT32 : MAX_FIELD_NUMBER + 1;
    return paragraphs([
      this.statements(proto, "Message"),
      this.fields(message),
      [
        ...proto.extensionRange.map(
          (range) => `extensions ${rangeText(range, 1, end)}${this.list(range, "ExtensionRange")};`,
        ),
        ...reserved(message, 1, end),
      ],
      ...this.each([...proto.nestedType, ...proto.enumType]),
      ...this.extensions(proto.extension),
    ]);
  }

  private fields({ proto, fields }: MessageEntry): string[] {
    const oneofOf = ({ proto: field }: FieldEntry): Named | undefined =>
      field.proto3Optional ? undefined : proto.oneofDecl[field.oneofIndex ?? -1];
    return runs(fields, oneofOf).flatMap(([oneof, members]) => {
      const lines = members.flatMap((field) => this.field(field));
      return oneof ? block(`oneof ${oneof.name}`, [...this.statements(oneof, "Oneof"), ...lines]) : lines;
    });
  }

  private extensions(protos: readonly object[]): string[][] {
    const fields = protos.flatMap((proto) => (this.entries.get(proto) as FieldEntry) ?? []);
    return runs(fields, (field) => field.proto.extendee).map(([extendee, run]) =>
      block(
        `extend ${shortName(run[0], run[0].extendee) ?? extendee}`,
        run.flatMap((field) => this.field(field)),
      ),
    );
  }

  private field(field: FieldEntry): string[] {
    const { proto, target } = field;
    const { name, number, label = OPTIONAL, oneofIndex, proto3Optional, defaultValue, jsonName = "" } = proto;
    const parts = mapParts(field);
    const hasLabel =
      label !== OPTIONAL || proto3Optional || (editionOf(field.file.proto) === PROTO2 && oneofIndex === undefined);
    const prefix = hasLabel && !parts ? `${LABELS[label]} ` : "";
    const options = this.list(proto, "Field", [
      ...(defaultValue === undefined ? [] : [`default = ${defaultText(FIELD_TYPES[proto.type ?? 0], defaultValue)}`]),
      ...(jsonName === camelCase(name) ? [] : [`json_name = ${scalarText("string", jsonName)}`]),
    ]);
    if (isOwnGroup(field))
      return block(`${prefix}group ${target?.proto.name} = ${number}${options}`, this.body(target as MessageEntry));
    const type = parts ? `map<${parts.map(typeText).join(", ")}>` : typeText(field);
    return [`${prefix}${type} ${name} = ${number}${options};`];
  }

  private enumeration(type: EnumEntry): string[] {
    const values = type.proto.value.map(
      (value) => `${value.name} = ${value.number ?? 0}${this.list(value, "EnumValue")};`,
    );
    return block(
      heading(type),
      paragraphs([this.statements(type.proto, "Enum"), values, reserved(type, 0, MAX_INT32)]),
    );
  }

  private service({ proto }: ServiceEntry): string[] {
    return block(
      `service ${proto.name}`,
      paragraphs([this.statements(proto, "Service"), this.each(proto.method).flat()]),
    );
  }

  private method(method: MethodEntry): string[] {
    const { proto } = method;
    const request = (proto.clientStreaming ? "stream " : "") + (shortName(method, method.inputType) ?? proto.inputType);
    const response =
      (proto.serverStreaming ? "stream " : "") + (shortName(method, method.outputType) ?? proto.outputType);
    const line = `rpc ${proto.name}(${request}) returns (${response})`;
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

function isOwnGroup({ proto, target, parent }: FieldEntry): boolean {
  return proto.type === TYPE_GROUP && target?.parent === parent && target.proto.name.toLowerCase() === proto.name;
}

function heading({ kind, proto }: MessageEntry | EnumEntry): string {
  return `${VISIBILITIES[proto.visibility ?? 0]} ${kind} ${proto.name}`.trimStart();
}

function typeText(field: FieldEntry): string {
  return (
    shortName(field, field.target) ??
    (field.proto.typeName || typeKeywords(editionOf(field.file.proto))[field.proto.type ?? 0])
  );
}

/** A descriptor holds the default of a bytes field escaped already. */
function defaultText(type: string, value: string): string {
  return type === "string" ? scalarText(type, value) : type === "bytes" ? `"${value}"` : value;
}

function reserved({ proto, file }: { proto: TypeProto; file: SchemaFile }, past: number, max: number): string[] {
  const names = proto.reservedName.map((name) =>
    editionOf(file.proto) >= EDITION_2023 ? name : scalarText("string", name),
  );
  const lists = [proto.reservedRange.map((range) => rangeText(range, past, max)), names];
  return lists.filter((list) => list.length > 0).map((list) => `reserved ${list.join(", ")};`);
}

/** `past` is 1 where the end lies outside the range. */
function rangeText({ start, end }: NumberRange, past: number, max: number): string {
  return end - past === start ? `${start}` : `${start} to ${end === max ? "max" : end - past}`;
}
