// Gives a custom option, as it was written, the meaning that protoc gives it.

import { fieldByNumber, getField, isCodec, isDefault, type MessageType, setField } from "../../codec/reflect.ts";
import type { AnyMessage, Codec, FieldInfo } from "../../codec/types.ts";
import { SchemaError } from "../../formats/error.ts";
import { isExtension, lastPart, textFieldsNamed } from "../../formats/names.ts";
import { didYouMean, nearest, suggest } from "../../support/nearest.ts";
import { quote } from "../../support/printable.ts";
import { placeOf } from "../../syntax/place.ts";
import type { Codecs } from "../codecs.ts";
import { editionOf, type UninterpretedOption } from "../descriptor.ts";
import type { Symbols } from "../link/declare.ts";
import type { Resolver } from "../link/resolve.ts";
import { type FieldSymbol, type MessageSymbol, type SymbolScope, symbolNamed } from "../link/symbols.ts";
import { uninterpretedText } from "../print/options.ts";
import { readOptionName, readOptionValue } from "../proto/options.ts";
import { Source } from "../proto/source.ts";
import type { Owner } from "./owners.ts";

/** A message that is set one field at a time may lack its required fields. */
export const PARTIAL = { allowPartial: true };

/** The values of `FieldOptions.OptionTargetType`, by number. */
const TARGETS = ["", "file", "range", "message", "field", "oneof", "enum", "enum value", "service", "method"];

/** Interprets the options of one file or symbol. */
export class Interpreter {
  /** The paths of field numbers that were set. A value cannot show that a field without presence was set to zero. */
  private readonly paths = new Set<string>();
  private source!: Source;

  constructor(
    private readonly owner: Owner,
    private readonly scope: SymbolScope,
    private readonly symbols: Symbols,
    private readonly resolver: Resolver,
    private readonly codecs: Codecs,
  ) {}

  /** Sets one option in `holder`, which is a message of `type`. */
  set(type: Codec, holder: AnyMessage, option: UninterpretedOption): void {
    const source = this.sourceOf(option);
    this.source = source;
    const { start } = source;
    const parts = readOptionName(source);
    source.expect("=");
    let path = "";
    for (const [index, { namePart, isExtension }] of parts.entries()) {
      const field = isExtension
        ? this.extension(type, namePart, this.scope, start)
        : type.fields.find(({ name }) => name === namePart);
      if (!field) {
        const names = type.fields.map(({ name }) => name);
        throw source.error(`${type.name} has no field ${quote(namePart)}${suggest(namePart, names)}`, start);
      }
      this.checkUse(type, field, start);
      path += `.${field.number}`;
      if (index === parts.length - 1) {
        this.setLast(type, holder, field, path, start);
      } else if (!isCodec(field.type) || field.label === "repeated" || field.label === "map") {
        throw source.error(`${namePart} has no parts to set one by one`, start);
      } else {
        type = field.type;
        const inner = getField(holder, field) ?? type.decode(new Uint8Array(0), PARTIAL);
        setField(holder, field, inner);
        holder = inner;
      }
    }
  }

  /** The tokens of the option: in its file if that was parsed, so that an error has the true line and column. */
  private sourceOf(option: UninterpretedOption): Source {
    const { source, proto } = this.owner.file;
    if (!source) return new Source(uninterpretedText(option), "");
    const copy = new Source(source.text, proto.name);
    copy.rewind(source.indexOf(option, "name") as number);
    return copy;
  }

  private setLast(type: Codec, holder: AnyMessage, field: FieldInfo, path: string, at: number): void {
    const value = readOptionValue(this.source, type, field, {
      types: { findMessage: (name) => this.anyType(name) },
      findField: (parent, name, start) => this.textField(parent, name, start),
    });
    if (field.label === "repeated") {
      holder[field.key].push(value);
    } else if (field.label === "map") {
      holder[field.key].set(...(value as [unknown, unknown]));
    } else if (this.paths.has(path) || !isDefault(field, getField(holder, field))) {
      throw this.source.error(`the option ${field.name} is set twice`, at);
    } else {
      this.paths.add(path);
      setField(holder, field, value);
    }
  }

  /** Finds a field of a message in braces. An extension's name is looked up from the scope around that message. */
  private textField(type: MessageType, name: string, at: number): FieldInfo | undefined {
    const message = this.symbolOf(type);
    let field: FieldInfo | undefined = textFieldsNamed(type, name)[0];
    if (name.includes("/")) {
      const typeName = /^\[type\.google(?:apis|prod)\.com\/(.*)]$/.exec(name)?.[1];
      if (typeName && this.anyType(typeName)) return undefined;
      throw this.source.error(`expected type.googleapis.com/ and an imported message, found ${name}`, at);
    }
    // An item of a message set may also go by the name of its type.
    if (message && isExtension(name) && (!field || field.name === name)) {
      field = this.extension(type, name.slice(1, -1), message.parent, at);
    }
    if (field) this.checkUse(type, field, at);
    return field;
  }

  private anyType(name: string): Codec | undefined {
    const symbol = this.resolver.findSymbol(name, this.symbols.root, this.owner.file);
    return symbol?.kind === "message" ? this.codecs.message(symbol) : undefined;
  }

  private extension(type: MessageType, name: string, scope: SymbolScope, at: number): FieldInfo {
    const { file } = this.owner;
    const symbol = this.resolver.findSymbol(name, scope, file);
    if (!symbol) throw this.unknownExtension(type, name, scope, at);
    const isMember =
      symbol.kind === "field" && (symbol.proto.extendee ? symbol.extendee : symbol.parent)?.name === type.name;
    const field = isMember && fieldByNumber(type, symbol.proto.number);
    if (field) return field;
    throw this.source.error(
      `${quote(name)} means the ${symbol.kind} ${symbol.name}, which does not extend ${type.name}`,
      at,
    );
  }

  private unknownExtension(type: MessageType, name: string, scope: SymbolScope, at: number): SchemaError {
    const { owner, resolver, source } = this;
    const problem = `there is no extension ${quote(name)}`;
    const home = resolver.findSymbol(name, scope, owner.file, true);
    const missing = resolver.missingImports(owner.file);
    const extensions = type.fields.filter((field) => isExtension(field.name)).map((field) => field.name.slice(1, -1));
    const [near] = nearest(lastPart(name), extensions.map(lastPart));
    const meant = extensions.find((known) => lastPart(known) === near);
    // With its leading dot, a name cannot be hidden by an inner scope.
    let hint = didYouMean(meant === name ? `.${meant}` : meant);
    if (home?.kind === "field") hint = `; add import "${home.file.proto.name}";`;
    else if (missing) hint = `, and ${missing}`;
    const place = owner.file.source ? placeOf(source.text, at) : { path: owner.name };
    const code = missing && !home ? "missing-import" : "unknown-symbol";
    return new SchemaError(code, problem + hint, { file: owner.file.proto.name, ...place });
  }

  /** A field can limit what it is set on, and in which editions. */
  private checkUse(type: MessageType, { name, number }: FieldInfo, at: number): void {
    const message = this.symbolOf(type);
    const isThis = ({ proto }: FieldSymbol): boolean => proto.number === number;
    const symbol = message?.fields.find(isThis) ?? message?.extensions.find(isThis);
    const { targets = [], featureSupport = {} } = symbol?.proto.options ?? {};
    const { kind, file } = this.owner;
    if (targets.length > 0 && !targets.includes(TARGETS.indexOf(kind))) {
      throw this.source.error(`${name} cannot go on this ${kind}, which is not one of its targets`, at);
    }
    const edition = editionOf(file.proto);
    if (edition < featureSupport.editionIntroduced || edition >= featureSupport.editionRemoved) {
      throw this.source.error(`${name} is not supported in this file's edition`, at);
    }
  }

  /** Undefined for a map's entry, whose type is named after the map and not after a message. */
  private symbolOf({ name }: MessageType): MessageSymbol | undefined {
    const symbol = symbolNamed(this.symbols.root, name);
    return symbol?.kind === "message" ? symbol : undefined;
  }
}
