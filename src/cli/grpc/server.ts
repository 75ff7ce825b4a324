// Finds a server's schema: in local files, by reflection, or both.
import { concatBytes } from "../../bytes/view.ts";
import { ignoreServerStatus } from "../../grpc/error.ts";
import type { GrpcCallOptions } from "../../grpc/options.ts";
import { jsonNamesSent, listServicesAsSent, type Reflected, reflectAsSent } from "../../grpc/reflection.ts";
import type { Transport } from "../../grpc/transport.ts";
import { loadDescriptorSet } from "../../schema/load.ts";
import type { Schema } from "../../schema/schema.ts";
import { UsageError, type Values } from "../core/command.ts";
import { loadSchema, SCHEMA_OPTIONS } from "../schema/load-type.ts";
import { fetchingTypes, type WithTypes } from "./any-types.ts";
import { metadataOf, millisecondsOf } from "./connect.ts";
import { CONNECT_OPTIONS } from "./connect-options.ts";
import { SAVE_OPTIONS, saveSchema, savesSchema } from "./save-schema.ts";
import { TimeLimit } from "./time-limit.ts";

export const SERVER_OPTIONS = {
  ...SCHEMA_OPTIONS,
  "use-reflection": { help: "Ask the server first, and use --proto or --protoset only for what it lacks" },
  ...SAVE_OPTIONS,
  ...CONNECT_OPTIONS,
  "reflect-header": { value: "'NAME: VALUE'", multiple: true, help: "Like -H, but only for reflection; repeatable" },
  "max-time": { value: "SECONDS", help: "The timeout for the whole command (default: none)" },
} as const;

export type ServerValues = Values<typeof SERVER_OPTIONS>;

const REFLECTION_TIMEOUT_MS = 30_000;

export function usesReflection(values: ServerValues): boolean {
  return Boolean(values["use-reflection"]) || !(values.proto || values.protoset);
}

/** For `ls` and `describe`, whose address may be left out when the schema is local. */
export function addressAndName(args: string[], values: ServerValues): [address: string, name?: string] {
  if (!usesReflection(values)) return ["", args.length === 2 || !/:/.test(args[0]) ? args.at(-1) : undefined];
  if (args.length === 0) throw new UsageError("expected an address, or --proto or --protoset");
  return [args[0], args[1]];
}

/** The server that a command calls. The connection is opened, and local files are read, only when first needed. */
export class TargetServer {
  readonly timeLimit: TimeLimit;
  readonly withTypes: WithTypes = fetchingTypes(async (symbol) =>
    usesReflection(this.values) ? this.reflect([symbol]).catch(() => undefined) : undefined,
  );
  private readonly schemas = new Map<string | undefined, Schema>();
  private readonly reflections: Reflected[] = [];
  private local: Promise<Schema | undefined> | undefined;
  private connection: Transport | undefined;

  constructor(
    readonly address: string,
    private readonly values: ServerValues,
    private readonly openTransport: () => Promise<Transport>,
  ) {
    this.timeLimit = new TimeLimit(millisecondsOf("--max-time", values["max-time"]));
  }

  async transport(): Promise<Transport> {
    this.connection ??= this.timeLimit.applyTo(await this.openTransport());
    return this.connection;
  }

  /** The services' names, in the order that the server or the files list them. */
  async services(): Promise<string[]> {
    const local = await this.localSchema();
    if (local && !usesReflection(this.values)) return local.list("services");
    return listServicesAsSent(await this.transport(), this.reflectionOptions());
  }

  /** A schema that declares `name`, if that symbol exists. Without a name, a schema of all the services. */
  async schemaFor(name?: string): Promise<Schema> {
    const schema = this.schemas.get(name) ?? (await this.findSchema(name));
    this.schemas.set(name, schema);
    return schema;
  }

  /** Whether a field came with a `json_name`. Undefined if the field did not come by reflection. */
  hasJsonName(fullName: string): boolean | undefined {
    return this.reflections
      .map(jsonNamesSent)
      .findLast((sent) => sent.has(fullName))
      ?.get(fullName);
  }

  /** Does what `--protoset-out` and `--proto-out-dir` ask, for one symbol or for all the services. */
  async save(name: string | undefined, known?: Schema): Promise<void> {
    if (!savesSchema(this.values)) return;
    const schema = known ?? (await this.schemaFor(name));
    await saveSchema(schema, name === undefined ? schema.list("services") : [name], this.values);
  }

  close(): void {
    this.connection?.close();
  }

  private localSchema(): Promise<Schema | undefined> {
    this.local ??= loadSchema(this.values);
    return this.local;
  }

  private async findSchema(name: string | undefined): Promise<Schema> {
    const local = await this.localSchema();
    if (!local) return this.reflectFor(name);
    if (!usesReflection(this.values)) return local;
    const remote = await this.reflectFor(name).catch(ignoreServerStatus);
    if (!remote) return local;
    // Lenient linking keeps the first declaration of each name.
    return loadDescriptorSet(concatBytes([remote.toDescriptorSet(), local.toDescriptorSet()]), { lenient: true });
  }

  /** Asks for just the symbol if the server knows it by that name, and else for everything. */
  private async reflectFor(name: string | undefined): Promise<Schema> {
    const symbol = name?.replace(/^[./]/, "").split("/")[0];
    const found = symbol?.includes(".") ? await this.reflect([symbol]).catch(ignoreServerStatus) : undefined;
    return found ?? this.reflect();
  }

  private async reflect(symbols?: string[]): Promise<Schema> {
    const reflected = await reflectAsSent(await this.transport(), { ...this.reflectionOptions(), symbols });
    this.reflections.push(reflected);
    return reflected.schema;
  }

  private reflectionOptions(): GrpcCallOptions {
    // The time limit, if there is one, replaces this timeout.
    return { metadata: metadataOf(this.values["reflect-header"], this.values), timeoutMs: REFLECTION_TIMEOUT_MS };
  }
}
