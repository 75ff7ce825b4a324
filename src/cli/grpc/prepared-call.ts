import { toBase64 } from "../../bytes/base64.ts";
import { GrpcError } from "../../grpc/error.ts";
import type { HeaderList, Metadata } from "../../grpc/metadata.ts";
import type { GrpcCallOptions } from "../../grpc/options.ts";
import type { Schema } from "../../schema/schema.ts";
import type { ServiceMethod } from "../../schema/service.ts";
import { onlyOne } from "../../support/only-one.ts";
import { UsageError } from "../core/command.ts";
import type { CallValues } from "./call-options.ts";
import { metadataOf } from "./connect.ts";
import { failedOnceConnected } from "./http-fetch.ts";
import type { Format } from "./requests.ts";
import { secretTest } from "./secret-headers.ts";
import type { TargetServer } from "./server.ts";

/** The method as the user named it, and its types if the formats need them. */
export interface MethodTarget {
  name: string;
  schema?: Schema;
  method?: ServiceMethod;
}

/** A call whose method is resolved and whose requests are bytes. A style runs it, and prints its replies. */
export class PreparedCall {
  readonly schema: Schema | undefined;
  readonly method: ServiceMethod | undefined;
  readonly path: string;
  /** The metadata that is sent. */
  readonly metadata: Metadata;
  /** How many requests the user's input has given so far. */
  requestCount = 0;
  private readonly isSecret: (name: string) => boolean;

  constructor(
    readonly server: TargetServer,
    { name, schema, method }: MethodTarget,
    private readonly requests: AsyncIterable<Uint8Array>,
    readonly replyFormat: Format,
    readonly values: CallValues,
  ) {
    this.schema = schema;
    this.method = method;
    this.path = method
      ? `/${method.service}/${method.method}`
      : `/${name.replace(/^\//, "").replace(/^([^/]*)\.(\w+)$/, "$1/$2")}`;
    const headers = [...(values.header ?? []), ...(values["rpc-header"] ?? [])];
    this.metadata = metadataOf(headers, values);
    this.isSecret = secretTest(headers, values);
  }

  /** Returns the status if the call fails. Throws for a local error, or if the server was never reached. */
  async run(
    show: (replies: AsyncIterable<Uint8Array>) => Promise<void>,
    { onHeaders, onTrailers }: Pick<GrpcCallOptions, "onHeaders" | "onTrailers">,
  ): Promise<GrpcError | undefined> {
    const transport = await this.server.transport();
    let wasReached = false;
    const options: GrpcCallOptions = {
      metadata: this.metadata,
      onHeaders(headers) {
        wasReached = true;
        onHeaders?.(headers);
      },
      onTrailers,
    };
    // HTTP/2 reads a stream of requests only once it has connected. From then on, the call may have had its effect.
    async function* watched(body: Uint8Array | AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
      wasReached = true;
      yield* body instanceof Uint8Array ? [body] : body;
    }
    try {
      const body = await this.body(transport.duplex);
      await show(transport.call(this.path, transport.duplex ? watched(body) : body, options));
      return undefined;
    } catch (error) {
      if (!(error instanceof GrpcError)) throw error;
      // A deadline or a size limit counts as the call's status, even if the client enforced it.
      const isLimit = error.code === "deadline_exceeded" || error.code === "resource_exhausted";
      const isLocal = error.source === "client" && !isLimit;
      const failedToDial = error.source === "connection" && !wasReached && !failedOnceConnected(error.cause);
      if (isLocal || failedToDial) throw error;
      return error;
    }
  }

  hideSecrets(pairs: HeaderList): HeaderList {
    return pairs.map(([name, text]) => [name, this.isSecret(name) ? "(hidden)" : text]);
  }

  private async body(isDuplex: boolean): Promise<Uint8Array | AsyncIterable<Uint8Array>> {
    const { method, server, values } = this;
    // Without a schema the kind of call is not known, and on the wire every kind is a stream.
    if (!(method ? takesStream(method) : isDuplex)) {
      const refuse = (): Error =>
        new UsageError(`${method?.method ?? "gRPC-Web"} takes one request, and several were given`);
      return server.timeLimit.race(() => onlyOne(this.counted(true), refuse));
    }
    return this.counted(!method && !values["stream-request"]);
  }

  /** With `needsOne`, an input that has no request at all gives an empty one. */
  private async *counted(needsOne: boolean): AsyncGenerator<Uint8Array> {
    for await (const request of this.requests) {
      this.requestCount++;
      yield request;
    }
    if (needsOne && this.requestCount === 0) yield new Uint8Array(0);
  }
}

export function takesStream(method: ServiceMethod | undefined): boolean {
  return method?.stream === "client" || method?.stream === "both";
}

/** Lists the metadata as pairs of text, with binary values in base64. */
export function pairsOf(metadata: Metadata): HeaderList {
  return Object.entries(metadata).flatMap(([name, values]) =>
    values.map((value): HeaderList[0] => [name, typeof value === "string" ? value : toBase64(value)]),
  );
}
