// Server reflection: the server hands out the descriptors of its own services.
import { field, oneof, repeated } from "../codec/declare.ts";
import type { Infer, InferInit } from "../codec/infer.ts";
import { message } from "../codec/message.ts";
import { loadDescriptorSet } from "../schema/load.ts";
import type { Schema } from "../schema/schema.ts";
import { checkOnlyOptions } from "../support/options.ts";
import { onlyReply, readAs } from "./client.ts";
import { badReply, GrpcError, invalidOption, STATUS_NAMES } from "./error.ts";
import { CALL_KEYS, type GrpcCallOptions } from "./options.ts";
import { checkTransport, isIterable, type Transport } from "./transport.ts";

// Both versions have the same messages. These are the fields in use.
const Question = message("ServerReflectionRequest", {
  about: oneof({ file: field(3, "string"), symbol: field(4, "string"), services: field(7, "string") }),
});
const Answer = message("ServerReflectionResponse", {
  found: field(4, message("FileDescriptorResponse", { files: repeated(1, "bytes") })),
  listed: field(
    6,
    message("ListServiceResponse", { services: repeated(1, message("ServiceResponse", { name: field(1, "string") })) }),
  ),
  error: field(7, message("ErrorResponse", { status: field(1, "int32"), reason: field(2, "string") })),
});
const FileHeader = message("FileDescriptorProto", { name: field(1, "string"), imports: repeated(3, "string") });
const FileSet = message("FileDescriptorSet", { files: repeated(1, "bytes") });

/** A server that names new imports without end must not keep us asking. */
const MAX_FILES = 10_000;

type Ask = (about: InferInit<typeof Question>["about"]) => Promise<Infer<typeof Answer>>;

export interface ReflectOptions extends GrpcCallOptions {
  /** The full names of the services or types to fetch. All the server's services by default. */
  symbols?: readonly string[];
}

/**
 * The full names of the services that a server offers.
 * @example await listServices(transport) // ["shop.v1.Orders"]
 */
export async function listServices(transport: Transport, options?: GrpcCallOptions): Promise<string[]> {
  return servicesOf(asker(transport, options));
}

/**
 * A server's schema, by reflection v1 or v1alpha. It is linked leniently, as servers leave imports out.
 * @example (await reflect(transport)).method("Orders/Get")
 */
export async function reflect(transport: Transport, options: ReflectOptions = {}): Promise<Schema> {
  checkOnlyOptions(options, [...CALL_KEYS, "symbols"], invalidOption);
  const { symbols, ...callOptions } = options;
  if (symbols != null && !isIterable(symbols))
    throw invalidOption('symbols must be a list, such as ["shop.v1.Orders"]');
  const ask = asker(transport, callOptions);
  const files = new Map<string, Uint8Array>();
  const imports = new Set<string>();
  const keep = ({ found }: Infer<typeof Answer>): void => {
    for (const bytes of found?.files ?? []) {
      const header = readAs(FileHeader, bytes);
      if (!files.has(header.name)) files.set(header.name, bytes);
      for (const name of header.imports) imports.add(name);
    }
    if (files.size + imports.size > 2 * MAX_FILES) throw badReply(`reflection names over ${MAX_FILES} files`);
  };
  for (const symbol of symbols ?? (await servicesOf(ask))) {
    const answer = await ask({ case: "symbol", value: symbol });
    // Servers list services that they have no descriptors for, such as reflection itself.
    if (answer.error && symbols) throw refusal(answer.error, `the server's reflection does not know ${symbol}`);
    keep(answer);
  }
  // A Set's loop also visits what is added on the way. An import that the server lacks is skipped.
  for (const name of imports) if (!files.has(name)) keep(await ask({ case: "file", value: name }));
  if (files.size === 0)
    throw new GrpcError("not_found", "the server's reflection has no descriptors", { source: "server" });
  return loadDescriptorSet(FileSet.encode({ files: [...files.values()] }), { lenient: true });
}

async function servicesOf(ask: Ask): Promise<string[]> {
  const { listed, error } = await ask({ case: "services", value: "*" });
  if (error) throw refusal(error, "the server's reflection lists no services");
  return [...new Set(listed?.services.map(({ name }) => name))].sort();
}

/** Each question is a call of its own, which gRPC-Web can carry too. */
function asker(transport: Transport, options: GrpcCallOptions | undefined): Ask {
  checkTransport(transport, invalidOption);
  let versions = ["v1", "v1alpha"];
  return async (about) => {
    const errors: GrpcError[] = [];
    for (const version of versions) {
      try {
        const path = `/grpc.reflection.${version}.ServerReflection/ServerReflectionInfo`;
        const reply = await onlyReply(transport.call(path, Question.encode({ about }), options));
        versions = [version];
        return readAs(Answer, reply);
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

function refusal({ status, reason }: { status: number; reason: string }, problem: string): GrpcError {
  const name = STATUS_NAMES[status] ?? "unknown";
  return new GrpcError(name === "ok" ? "unknown" : name, reason ? `${problem}: ${reason}` : problem, {
    source: "server",
  });
}
