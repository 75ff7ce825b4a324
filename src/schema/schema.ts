import type { Bytes } from "../bytes/view.ts";
import type { AnyMessage, Codec, Enumeration } from "../codec/types.ts";
import { invalidOption } from "../formats/error.ts";
import { describe } from "../support/describe.ts";
import { Codecs, type Int64Mode, missingType } from "./codecs.ts";
import { encodeFiles } from "./descriptor-set.ts";
import type { Symbols } from "./link/declare.ts";
import type { LoadFile } from "./link/imports.ts";
import { link } from "./link/link.ts";
import {
  type Declaration,
  type MethodSymbol,
  memberAt,
  type SchemaFile,
  type SchemaSymbol,
  type ServiceSymbol,
} from "./link/symbols.ts";
import { dottedName, lookUp } from "./lookup.ts";
import { findOwner, type Owner } from "./options/owners.ts";
import { OptionsReader } from "./options/reader.ts";
import { ProtoPrinter } from "./print/proto.ts";
import type { Located, SchemaContents } from "./print/typescript/contents.ts";
import { printStandalone } from "./print/typescript/standalone.ts";
import type { Service, ServiceMethod } from "./service.ts";

/**
 * The types and services of a set of `.proto` files, as returned by `parseProto`, `loadProto` or `loadDescriptorSet`. A
 * `name` argument can be a full name or any unique suffix of one, such as "Order" for "shop.v1.Order".
 */
export class Schema {
  private readonly symbols: Symbols;
  private readonly filesByName: Map<string, SchemaFile>;
  private printer: ProtoPrinter | undefined;
  private optionsReader: OptionsReader | undefined;
  private readonly codecs: Codecs;
  /** Options are read and printed with bigints, whatever the option `int64` says. */
  private readonly bigintCodecs: Codecs = new Codecs((name) => this.findIn(this.bigintCodecs, name));

  /** @internal */
  constructor(
    private readonly files: readonly SchemaFile[],
    lenient: boolean,
    private readonly load?: LoadFile,
    int64: Int64Mode = "bigint",
  ) {
    this.codecs = int64 === "bigint" ? this.bigintCodecs : new Codecs((name) => this.findMessage(name), int64);
    this.symbols = link(files, lenient);
    this.filesByName = new Map(files.map((file) => [file.proto.name, file]));
  }

  /**
   * Returns the codec of a message. A field's key is its name in camel case, and an extension's key is "[pkg.name]".
   * @example parseProto('syntax = "proto3"; message M { int32 a = 1; }').message("M").encode({ a: 150 }) // 08 96 01
   */
  message(name: string): Codec {
    return this.codecs.message(this.lookUp("message", name));
  }

  /** Returns an enum, with its names and numbers in `values`. */
  enumeration(name: string): Enumeration {
    return this.codecs.enumeration(this.lookUp("enum", name));
  }

  /** Returns a service with its methods, which you can pass to a gRPC client. */
  service(name: string): Service {
    return this.serviceOf(this.lookUp("service", name));
  }

  /** Returns one method. `name` can be "pkg.Service/Method", "Service.Method" or just "Method". */
  method(name: string): ServiceMethod {
    return this.methodOf(this.lookUp("method", dottedName(name)));
  }

  /**
   * Returns the options of a file or of any symbol, decoded anew on each call. A custom option's key is "[pkg.name]".
   * Throws a `SchemaError` if a custom option is wrong, which loading does not check.
   * @example schema.options("Library.GetBook")["[google.api.http]"]
   */
  options(name: string): AnyMessage {
    const owner = this.ownerNamed(name);
    this.optionsReader ??= new OptionsReader(this.files, this.symbols, this.bigintCodecs, this.load);
    return this.optionsReader.read(owner);
  }

  /** Returns the names of all files, or the full names of all messages, enums or services. Imports are included. */
  list(kind: "files" | "messages" | "enums" | "services"): string[] {
    if (!/^(files|messages|enums|services)$/.test(kind)) {
      throw invalidOption('expected "files", "messages", "enums" or "services"');
    }
    if (kind === "files") return this.files.map(({ proto }) => proto.name);
    return this.all(kind.slice(0, -1) as "message").map(({ name }) => name);
  }

  /** Returns all files as an encoded `FileDescriptorSet`, as `protoc --include_imports -o` writes it. */
  toDescriptorSet(): Bytes {
    return encodeFiles(this.files);
  }

  /**
   * Returns the `.proto` text of a symbol or a file, without comments. With no `name`, returns the text of all files
   * that are not built in.
   */
  toProto(name?: string): string {
    this.printer ??= new ProtoPrinter(this.symbols, (name) => this.findIn(this.bigintCodecs, name));
    const { printer } = this;
    if (name === undefined) return printer.files(this.files.filter((file) => !file.builtIn));
    const file = this.filesByName.get(name);
    return file ? printer.files([file]) : printer.symbol(this.symbol(name));
  }

  /** @internal */
  symbol(name: string): Declaration {
    const exact = this.findExact(name);
    if (exact?.kind === "service" || exact?.kind === "message") return exact;
    const symbols = this.symbols.declarations.filter(({ kind }) => kind !== "enum value" && kind !== "oneof");
    const types = symbols.filter((symbol) => symbol.kind !== "field");
    const isField = !types.some((symbol) => `.${symbol.name}`.endsWith(`.${dottedName(name)}`));
    return lookUp(isField ? symbols : types, dottedName(name), "symbol");
  }

  /**
   * Returns a TypeScript module with the types of the named files and the types that those use, as `barewire generate`
   * prints it. The default is all files that are not built in.
   */
  toTypeScript(files?: readonly string[]): string {
    return printStandalone(this.contents(files));
  }

  /** @internal */
  contents(names?: readonly string[]): SchemaContents {
    if (names && !Array.isArray(names)) throw invalidOption(`expected a list of file names, found ${describe(names)}`);
    const { files, codecs } = this;
    const { declarations } = this.symbols;
    const protos = files.map(({ proto }) => proto);
    const fileNamed = (name: string): SchemaFile =>
      this.filesByName.get(name) ?? files[protos.indexOf(lookUp(protos, name, "file"))];
    const wanted = new Set(names?.map(fileNamed) ?? files.filter((file) => !file.builtIn));
    const extended = declarations.flatMap(
      (symbol) => (symbol.kind === "field" && wanted.has(symbol.file) && symbol.extendee) || [],
    );
    return {
      files,
      wanted,
      declarations,
      types: [...locate(this.all("enum"), codecs.enumeration), ...locate(this.all("message"), codecs.message)],
      services: locate(this.all("service"), (symbol) => this.serviceOf(symbol)),
      extended: locate(extended, codecs.message),
    };
  }

  /** Returns the codec of the message with exactly this full name, or undefined if there is none. */
  findMessage(name: string): Codec | undefined {
    return this.findIn(this.codecs, name);
  }

  private findIn(codecs: Codecs, name: string): Codec | undefined {
    const symbol = this.findExact(name);
    return symbol?.kind === "message" ? codecs.message(symbol) : undefined;
  }

  private ownerNamed(name: string): Owner {
    const file = this.filesByName.get(name);
    if (file) return { kind: "file", file, proto: file.proto };
    const exact = this.findExact(dottedName(name));
    if (exact && exact.kind !== "package") return exact;
    return findOwner(name, this.symbols.declarations, this.filesByName.keys());
  }

  private findExact(fullName: string): SchemaSymbol | undefined {
    return memberAt(this.symbols.root, `${fullName}`.split("."));
  }

  private all<Kind extends Declaration["kind"]>(kind: Kind): (Declaration & { kind: Kind })[] {
    const isKind = (symbol: Declaration): symbol is Declaration & { kind: Kind } => symbol.kind === kind;
    return this.symbols.declarations.filter(isKind).filter(({ proto }) => !proto.options?.mapEntry);
  }

  private lookUp<Kind extends Declaration["kind"]>(kind: Kind, name: string): Declaration & { kind: Kind } {
    const exact = this.findExact(name);
    return exact?.kind === kind ? (exact as Declaration & { kind: Kind }) : lookUp(this.all(kind), name, kind);
  }

  private serviceOf({ name, members }: ServiceSymbol): Service {
    return { name, methods: [...members.values()].map((symbol) => this.methodOf(symbol as MethodSymbol)) };
  }

  private methodOf({ proto, parent, inputType, outputType }: MethodSymbol): ServiceMethod {
    const stream = streamOf(proto);
    return {
      service: parent.name,
      method: proto.name,
      request: inputType ? this.codecs.message(inputType) : missingType(proto.inputType.replace(/^\./, "")),
      response: outputType ? this.codecs.message(outputType) : missingType(proto.outputType.replace(/^\./, "")),
      ...(stream && { stream }),
    };
  }
}

function locate<From extends Declaration, Made>(symbols: From[], make: (symbol: From) => Made): Located<Made>[] {
  return symbols.map((symbol) => ({ name: symbol.name, file: symbol.file, get: () => make(symbol) }));
}

function streamOf({ clientStreaming, serverStreaming }: MethodSymbol["proto"]): ServiceMethod["stream"] {
  if (clientStreaming) return serverStreaming ? "both" : "client";
  return serverStreaming ? "server" : undefined;
}
