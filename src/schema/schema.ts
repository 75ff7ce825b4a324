import type { Bytes } from "../bytes/view.ts";
import type { Codec, Enumeration } from "../codec/types.ts";
import { Codecs, missingType } from "./codecs.ts";
import { encodeFiles } from "./descriptor-set.ts";
import type { Symbols } from "./link/declare.ts";
import { link } from "./link/link.ts";
import { type Declaration, type MethodEntry, memberAt, type SchemaFile } from "./link/symbols.ts";
import { lookUp } from "./lookup.ts";
import { ProtoPrinter } from "./print/proto.ts";
import { printTypeScript } from "./print/typescript.ts";
import type { Service, ServiceMethod } from "./service.ts";

/**
 * The types of some linked `.proto` files, from `parseProto` or `loadDescriptorSet`. Wherever a name is asked for,
 * it may be the full name, or any end of it that is unique, such as "Order" for "shop.v1.Order".
 */
export class Schema {
  private readonly symbols: Symbols;
  private printer: ProtoPrinter | undefined;
  private readonly codecs = new Codecs((name) => this.findMessage(name));

  /** @internal */
  constructor(
    private readonly files: readonly SchemaFile[],
    lenient: boolean,
  ) {
    this.symbols = link(files, lenient);
  }

  /**
   * The codec of a message. Its keys are the fields' names in camel case, and "[pkg.name]" for an extension.
   * @example parseProto('syntax = "proto3"; message M { int32 a = 1; }').message("M").encode({ a: 150 }) // 08 96 01
   */
  message(name: string): Codec {
    return this.codecs.message(this.lookUp("message", name));
  }

  /** The names and numbers of an enum. */
  enumeration(name: string): Enumeration {
    return this.codecs.enumeration(this.lookUp("enum", name));
  }

  /** A service and its methods, which a gRPC client can call. */
  service(name: string): Service {
    const service = this.lookUp("service", name);
    return {
      name: service.name,
      methods: [...service.members.values()].map((entry) => this.methodOf(entry as MethodEntry)),
    };
  }

  /** One method, as "pkg.Service/Method", "Service.Method" or just "Method". */
  method(name: string): ServiceMethod {
    return this.methodOf(this.lookUp("method", dotted(name)));
  }

  /** The names of all the files, or the full names of all the messages, enums or services, imported ones included. */
  list(kind: "files" | "messages" | "enums" | "services"): string[] {
    if (kind === "files") return this.files.map(({ proto }) => proto.name);
    return this.all(kind.slice(0, -1) as "message").map(({ name }) => name);
  }

  /** All the files as a `google.protobuf.FileDescriptorSet`, as `protoc --include_imports -o` writes it. */
  toDescriptorSet(): Bytes {
    return encodeFiles(this.files);
  }

  /** The `.proto` text of one symbol, of one file, or of all the files that are not built in. Comments are not kept. */
  toProto(name?: string): string {
    this.printer ??= new ProtoPrinter(this.symbols, (name) => this.findMessage(name));
    const { printer } = this;
    const files = this.files.filter((file) => (name === undefined ? !file.builtIn : file.proto.name === name));
    if (name === undefined || files.length > 0) return printer.files(files);
    const exact = memberAt(this.symbols.root, name.split("."));
    if (exact?.kind === "service" || exact?.kind === "message") return printer.symbol(exact);
    const symbols = this.symbols.declarations.filter(({ kind }) => kind !== "enum value" && kind !== "oneof");
    const types = symbols.filter((entry) => entry.kind !== "field");
    const isField = !types.some((entry) => `.${entry.name}`.endsWith(`.${dotted(name)}`));
    return printer.symbol(lookUp(isField ? symbols : types, dotted(name), "symbol"));
  }

  /** `message()` declarations for the named files, or for all that are not built in, and for the types that they use. */
  toTypeScript(files?: readonly string[]): string {
    const names = this.files.map(({ proto }) => proto);
    const wanted = files && new Set(files.map((name) => lookUp(names, name, "file")));
    const isOwn = ({ file }: Declaration): boolean => (wanted ? wanted.has(file.proto) : !file.builtIn);
    return printTypeScript({
      types: [
        ...this.all("enum")
          .filter(isOwn)
          .map((entry) => this.codecs.enumeration(entry)),
        ...this.all("message")
          .filter(isOwn)
          .map((entry) => this.codecs.message(entry)),
      ],
      services: this.all("service")
        .filter(isOwn)
        .map(({ name }) => this.service(name)),
      packages: new Set(names.map((proto) => proto.package ?? "")),
    });
  }

  /** The codec of the message with exactly this full name, or undefined if there is none. */
  findMessage(name: string): Codec | undefined {
    const entry = memberAt(this.symbols.root, name.split("."));
    return entry?.kind === "message" ? this.codecs.message(entry) : undefined;
  }

  private all<Kind extends Declaration["kind"]>(kind: Kind): (Declaration & { kind: Kind })[] {
    const isKind = (entry: Declaration): entry is Declaration & { kind: Kind } => entry.kind === kind;
    return this.symbols.declarations.filter(isKind).filter(({ proto }) => !proto.options?.mapEntry);
  }

  private lookUp<Kind extends Declaration["kind"]>(kind: Kind, name: string): Declaration & { kind: Kind } {
    const exact = memberAt(this.symbols.root, `${name}`.split("."));
    return exact?.kind === kind ? (exact as Declaration & { kind: Kind }) : lookUp(this.all(kind), name, kind);
  }

  private methodOf({ proto, parent, inputType, outputType }: MethodEntry): ServiceMethod {
    const stream = proto.clientStreaming
      ? proto.serverStreaming
        ? "both"
        : "client"
      : proto.serverStreaming && "server";
    return {
      service: parent.name,
      method: proto.name,
      request: inputType ? this.codecs.message(inputType) : missingType(proto.inputType.replace(/^\./, "")),
      response: outputType ? this.codecs.message(outputType) : missingType(proto.outputType.replace(/^\./, "")),
      ...(stream && { stream }),
    };
  }
}

/** gRPC writes a method as "/pkg.Service/Method". */
function dotted(name: string): string {
  return `${name}`.replace(/^[./]/, "").replace("/", ".");
}
