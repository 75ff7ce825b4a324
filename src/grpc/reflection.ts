// Server reflection: the server hands out the descriptors of its own services.
import { field, oneof, repeated } from "../codec/declare.ts";
import type { Infer, InferInit } from "../codec/infer.ts";
import { message } from "../codec/message.ts";
import type { MessageProto } from "../schema/descriptor.ts";
import { decodeFiles } from "../schema/descriptor-set.ts";
import type { MessageSymbol } from "../schema/link/symbols.ts";
import { loadDescriptorSet } from "../schema/load.ts";
import type { Schema } from "../schema/schema.ts";
import { needsItsExtensions } from "../schema/subset.ts";
import { cached } from "../support/cached.ts";
import { checkOnlyOptions } from "../support/options.ts";
import { onlyReply, readAs } from "./client.ts";
import { badReply, GrpcError, ignoreServerStatus, invalidOption, STATUS_NAMES } from "./error.ts";
import { CALL_KEYS, type GrpcCallOptions } from "./options.ts";
import { checkTransport, isIterable, type Transport } from "./transport.ts";

// v1 and v1alpha have the same messages. Only the fields that are used here are declared.
const ReflectionRequest = message("ServerReflectionRequest", {
  about: oneof({
    file: field(3, "string"),
    symbol: field(4, "string"),
    extension: field(5, message("ExtensionRequest", { type: field(1, "string"), number: field(2, "int32") })),
    extensionsOf: field(6, "string"),
    services: field(7, "string"),
  }),
});
const ReflectionResponse = message("ServerReflectionResponse", {
  found: field(4, message("FileDescriptorResponse", { files: repeated(1, "bytes") })),
  extensions: field(5, message("ExtensionNumberResponse", { numbers: repeated(2, "int32") })),
  listed: field(
    6,
    message("ListServiceResponse", { services: repeated(1, message("ServiceResponse", { name: field(1, "string") })) }),
  ),
  error: field(7, message("ErrorResponse", { status: field(1, "int32"), reason: field(2, "string") })),
});
const FileHeader = message("FileDescriptorProto", { name: field(1, "string"), imports: repeated(3, "string") });
const FileSet = message("FileDescriptorSet", { files: repeated(1, "bytes") });

/** These limits stop a server that names new imports or extensions forever. */
const MAX_FILES = 10_000;
const MAX_EXTENSIONS = 10_000;

type Ask = (about: InferInit<typeof ReflectionRequest>["about"]) => Promise<Infer<typeof ReflectionResponse>>;

/** Options for `reflect`. */
export interface ReflectOptions extends GrpcCallOptions {
  /** The full names of the services or types to fetch. All the server's services by default. */
  symbols?: readonly string[];
}

/**
 * Asks a server, by reflection, for the full names of its services.
 * @example await listServices(transport) // ["shop.v1.Orders"]
 */
export async function listServices(transport: Transport, options?: GrpcCallOptions): Promise<string[]> {
  return (await listServicesAsSent(transport, options)).sort();
}

/** Like `listServices`, but in the server's own order. */
export function listServicesAsSent(transport: Transport, options?: GrpcCallOptions): Promise<string[]> {
  return servicesOf(createAsk(transport, options));
}

/**
 * Downloads a server's schema by reflection v1 or v1alpha, including the extensions that the server knows for its
 * messages. The schema is linked leniently, because some servers leave out imports.
 * @example (await reflect(transport)).method("Orders/Get")
 */
export async function reflect(transport: Transport, options: ReflectOptions = {}): Promise<Schema> {
  return (await reflectAsSent(transport, options)).schema;
}

export interface Reflected {
  schema: Schema;
  /** The files as the server sent them, before linking filled in what they lack. */
  descriptorSet: Uint8Array;
}

/** Like `reflect`, but also returns the descriptors that the schema was made from. */
export async function reflectAsSent(transport: Transport, options: ReflectOptions): Promise<Reflected> {
  checkOnlyOptions(options, [...CALL_KEYS, "symbols"], invalidOption);
  const { symbols, ...callOptions } = options;
  if (symbols != null && !isIterable(symbols)) {
    throw invalidOption('symbols must be a list, such as ["shop.v1.Orders"]');
  }
  const ask = createAsk(transport, callOptions);
  const files = new FetchedFiles(ask);
  for (const symbol of symbols ?? (await servicesOf(ask)).sort()) {
    const answer = await ask({ case: "symbol", value: symbol });
    // Servers list services that they have no descriptors for, such as reflection itself.
    if (answer.error && symbols) throw reflectionError(answer.error, `the server's reflection does not know ${symbol}`);
    files.keep(answer);
  }
  if (files.count === 0) {
    throw new GrpcError("not_found", "the server's reflection has no descriptors", { source: "server" });
  }
  // The file of an extension may bring more messages that can be extended.
  for (;;) {
    await files.fetchImports();
    const reflected = files.link();
    const countBefore = files.count;
    for (const type of extendableMessages(reflected.schema)) await files.fetchExtensions(type);
    if (files.count === countBefore) return reflected;
  }
}

/** For each field's full name, whether the server sent a `json_name`. Go's servers do, and grpc-js does not. */
export const jsonNamesSent = /* @__PURE__ */ cached(({ descriptorSet }: Reflected): Map<string, boolean> => {
  const sent = new Map<string, boolean>();
  const addFields = (prefix: string, messages: MessageProto[]): void => {
    for (const type of messages) {
      const scope = `${prefix}${type.name}.`;
      for (const { name, jsonName } of type.field) sent.set(scope + name, Boolean(jsonName));
      addFields(scope, type.nestedType);
    }
  };
  for (const { proto } of decodeFiles(descriptorSet)) {
    addFields(proto.package ? `${proto.package}.` : "", proto.messageType);
  }
  return sent;
});

/** The descriptors that a server has sent so far. */
class FetchedFiles {
  private readonly files = new Map<string, Uint8Array>();
  private readonly imports = new Set<string>();
  private readonly askedFiles = new Set<string>();
  private readonly askedTypes = new Set<string>();
  private extensionCount = 0;

  constructor(private readonly ask: Ask) {}

  get count(): number {
    return this.files.size;
  }

  keep({ found }: Infer<typeof ReflectionResponse>): void {
    for (const bytes of found?.files ?? []) {
      const header = readAs(FileHeader, bytes);
      if (!this.files.has(header.name)) this.files.set(header.name, bytes);
      for (const name of header.imports) this.imports.add(name);
    }
    if (this.files.size + this.imports.size > 2 * MAX_FILES) throw badReply(`reflection names over ${MAX_FILES} files`);
  }

  /** An import that the server lacks is skipped. */
  async fetchImports(): Promise<void> {
    // A Set's loop also visits what is added on the way.
    for (const name of this.imports) {
      if (this.files.has(name) || this.askedFiles.has(name)) continue;
      this.askedFiles.add(name);
      this.keep(await this.ask({ case: "file", value: name }));
    }
  }

  /** A file that extends a message is not among that message's imports, so it must be asked for by number. */
  async fetchExtensions({ name, fields, extensions }: MessageSymbol): Promise<void> {
    if (this.askedTypes.has(name)) return;
    this.askedTypes.add(name);
    // Servers need not support this request, and some refuse it by failing the call.
    const answer = await this.ask({ case: "extensionsOf", value: name }).catch(ignoreServerStatus);
    const numbers = new Set(answer?.extensions?.numbers);
    this.extensionCount += numbers.size;
    if (this.extensionCount > MAX_EXTENSIONS) throw badReply(`reflection names over ${MAX_EXTENSIONS} extensions`);
    for (const { proto } of extensions) numbers.delete(proto.number);
    for (const number of numbers) this.keep(await this.ask({ case: "extension", value: { type: name, number } }));
    // grpc-js often omits an extension's number, but lists the extension as a field named ".pkg.extension".
    for (const { proto } of fields) {
      if (proto.name.startsWith(".")) this.keep(await this.ask({ case: "symbol", value: proto.name.slice(1) }));
    }
  }

  link(): Reflected {
    const descriptorSet = FileSet.encode({ files: [...this.files.values()] });
    return { schema: loadDescriptorSet(descriptorSet, { lenient: true }), descriptorSet };
  }
}

function extendableMessages(schema: Schema): MessageSymbol[] {
  const { declarations } = schema.contents();
  return declarations.filter(needsItsExtensions).filter(({ proto }) => proto.extensionRange.length > 0);
}

async function servicesOf(ask: Ask): Promise<string[]> {
  const { listed, error } = await ask({ case: "services", value: "*" });
  if (error) throw reflectionError(error, "the server's reflection lists no services");
  return [...new Set(listed?.services.map(({ name }) => name))];
}

/** Each request is a separate call, so that reflection also works over gRPC-Web, which cannot stream requests. */
function createAsk(transport: Transport, options: GrpcCallOptions | undefined): Ask {
  checkTransport(transport, invalidOption);
  let versions = ["v1", "v1alpha"];
  return async (about) => {
    const errors: GrpcError[] = [];
    for (const version of versions) {
      try {
        const path = `/grpc.reflection.${version}.ServerReflection/ServerReflectionInfo`;
        const reply = await onlyReply(transport.call(path, ReflectionRequest.encode({ about }), options));
        versions = [version];
        return readAs(ReflectionResponse, reply);
      } catch (error) {
        // Proxies refuse a path that they do not know in many ways, and not only as unimplemented.
        if (!(error instanceof GrpcError) || error.source === "client") throw error;
        errors.push(error);
      }
    }
    throw (
      errors.findLast(({ code }) => code !== "unimplemented") ??
      new GrpcError("unimplemented", "the server does not offer reflection", { source: "server", cause: errors[0] })
    );
  };
}

function reflectionError({ status, reason }: { status: number; reason: string }, problem: string): GrpcError {
  const name = STATUS_NAMES[status] ?? "unknown";
  return new GrpcError(name === "ok" ? "unknown" : name, reason ? `${problem}: ${reason}` : problem, {
    source: "server",
  });
}
