// A server's symbols: from local files if any are named, and else by reflection.
import { GrpcError } from "../../grpc/error.ts";
import type { GrpcCallOptions } from "../../grpc/options.ts";
import { reflect } from "../../grpc/reflection.ts";
import type { Transport } from "../../grpc/transport.ts";
import type { Schema } from "../../schema/schema.ts";
import type { ServiceMethod } from "../../schema/service.ts";
import { UsageError, type Values } from "../command.ts";
import { loadSchema, SCHEMA_OPTIONS } from "../type.ts";
import { CONNECT_OPTIONS, connect, metadataOf, millisecondsOf } from "./connect.ts";

export const SERVER_OPTIONS = {
  ...SCHEMA_OPTIONS,
  ...CONNECT_OPTIONS,
  "reflect-header": { value: "'NAME: VALUE'", multiple: true, help: "Metadata for reflection only; repeatable" },
  "max-time": { value: "SECONDS", help: "The deadline (none)" },
} as const;

export type ServerValues = Values<typeof SERVER_OPTIONS>;

const REFLECTION_TIMEOUT_MS = 30_000;

export function reflectionOptions(values: ServerValues): GrpcCallOptions {
  const timeoutMs = millisecondsOf("--max-time", values["max-time"]) ?? REFLECTION_TIMEOUT_MS;
  return { metadata: metadataOf(values["reflect-header"], values), timeoutMs };
}

/** For `ls` and `describe`, whose address may be left out when the schema is local. */
export async function sourceOf(
  args: string[],
  values: ServerValues,
): Promise<{ source: Schema | Transport; name?: string }> {
  const schema = await loadSchema(values);
  if (schema) return { source: schema, name: args.length === 2 || !/:/.test(args[0]) ? args.at(-1) : undefined };
  if (args.length === 0) throw new UsageError("expected an address, or --proto or --protoset");
  return { source: await connect(args[0], values), name: args[1] };
}

/** Asks for just the symbol if the server knows it by that name, and else for everything. */
export async function schemaFor(
  source: Schema | Transport,
  name: string | undefined,
  values: ServerValues,
): Promise<Schema> {
  if (!("call" in source)) return source;
  const options = reflectionOptions(values);
  const symbol = name?.replace(/^[./]/, "").split("/")[0];
  if (!symbol?.includes(".")) return reflect(source, options);
  return reflect(source, { ...options, symbols: [symbol] }).catch((error) => {
    if (error instanceof GrpcError && error.source === "server") return reflect(source, options);
    throw error;
  });
}

/** As in grpc_cli, any part of a method's name will do if it is unique. */
export function findMethod(schema: Schema, name: string): ServiceMethod {
  try {
    return schema.method(name);
  } catch (error) {
    const methods = schema.list("services").flatMap((service) => schema.service(service).methods);
    const matches = methods.filter(({ service, method }) => `${service}.${method}`.includes(name.replace("/", ".")));
    if (matches.length === 1) return matches[0];
    throw error;
  }
}
