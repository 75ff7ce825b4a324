// The methods and types that the page knows.
import { fromBase64, toBase64 } from "../../../src/bytes/base64.ts";
import { fetchingTypes, type WithTypes } from "../../../src/cli/grpc/any-types.ts";
import type { SchemaReply } from "../../../src/cli/ui/protocol.ts";
import type { Codec } from "../../../src/codec/types.ts";
import { encodeFiles } from "../../../src/schema/descriptor-set.ts";
import { loadDescriptorSet } from "../../../src/schema/load.ts";
import type { Schema } from "../../../src/schema/schema.ts";
import type { ServiceMethod } from "../../../src/schema/service.ts";
import { filesFor } from "../../../src/schema/subset.ts";
import { builtInMessage } from "../../../src/wkt/built-in/codecs.ts";
import { ask } from "./api.ts";

const SMALL_SCHEMA_BYTES = 100_000;

export class Catalog {
  /** The methods by path. gRPC's own services, such as reflection, come last. */
  readonly methods = new Map<string, ServiceMethod>();
  /** Runs a conversion, and fetches the type of each Any that the schema lacks. */
  readonly withTypes: WithTypes = fetchingTypes(async (name) => {
    await this.fetchMessage(name);
    return this.schemaOf(name);
  });
  /** The schema of the services, and then those that were fetched for an Any. */
  private readonly schemas: Schema[] = [];

  constructor(descriptorSet?: string) {
    if (descriptorSet === undefined) return;
    const schema = this.add(descriptorSet);
    const isStandard = (name: string): number => Number(name.startsWith("grpc."));
    for (const name of schema
      .list("services")
      .sort()
      .sort((one, other) => isStandard(one) - isStandard(other))) {
      for (const method of schema.service(name).methods) this.methods.set(`/${name}/${method.method}`, method);
    }
  }

  messageNames(): string[] {
    return this.schemas[0]?.list("messages").sort() ?? [];
  }

  findMessage(name: string): Codec | undefined {
    return this.schemaOf(name)?.findMessage(name) ?? builtInMessage(name);
  }

  /** Asks the server for a type that its services do not import. */
  async fetchMessage(name: string): Promise<Codec | undefined> {
    if (this.schemas.length > 0 && !this.findMessage(name)) {
      const { descriptorSet } = await ask<SchemaReply>("schema", { symbol: name }).catch((): SchemaReply => ({}));
      if (descriptorSet && !this.add(descriptorSet).findMessage(name)) this.schemas.pop();
    }
    return this.findMessage(name);
  }

  /** A descriptor set for the type, in base64. A small schema is sent whole, as an Any may hold any of its types. */
  descriptorSetFor(name: string): string | undefined {
    const schema = this.schemaOf(name);
    if (!schema) return undefined;
    const whole = schema.toDescriptorSet();
    return toBase64(whole.length <= SMALL_SCHEMA_BYTES ? whole : encodeFiles(filesFor(schema, [name])));
  }

  private schemaOf(name: string): Schema | undefined {
    return this.schemas.find((schema) => schema.findMessage(name));
  }

  private add(descriptorSet: string): Schema {
    const schema = loadDescriptorSet(fromBase64(descriptorSet), { lenient: true });
    this.schemas.push(schema);
    return schema;
  }
}
