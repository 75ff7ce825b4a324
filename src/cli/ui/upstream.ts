// The one gRPC server that the page can call, for as long as the command runs.

import { GrpcError } from "../../grpc/error.ts";
import { type Metadata, toHeaders } from "../../grpc/metadata.ts";
import type { Transport } from "../../grpc/transport.ts";
import { UsageError } from "../core/command.ts";
import { connect, metadataOf, usesWeb } from "../grpc/connect.ts";
import { reasonOf } from "../grpc/error-message.ts";
import { secretTest } from "../grpc/secret-headers.ts";
import { TargetServer } from "../grpc/server.ts";
import type { UiValues } from "./options.ts";
import { Secrets } from "./secrets.ts";

export class Upstream {
  readonly secrets = new Secrets();
  /** What `--rpc-header` adds to each of the page's calls. */
  readonly callMetadata: Metadata;
  private connection: Promise<Transport> | undefined;

  constructor(
    private readonly address: string,
    private readonly values: UiValues,
  ) {
    const { header = [], "rpc-header": forCalls = [], "reflect-header": forReflection = [] } = values;
    const headers = [...header, ...forCalls, ...forReflection];
    const all = metadataOf(headers, values);
    toHeaders(all, (problem) => new UsageError(problem));
    const isSecret = secretTest(headers, values);
    this.secrets.add(Object.fromEntries(Object.entries(all).filter(([name]) => isSecret(name))));
    this.callMetadata = metadataOf([...header, ...forCalls], values);
  }

  /** Returns a server with no cached schema, so that the files are read and reflection is asked again. */
  newServer(): TargetServer {
    const shared: Transport = { duplex: !usesWeb(this.values), call: (...args) => this.call(...args), close() {} };
    return new TargetServer(this.address, { ...this.values, "max-time": undefined }, async () => shared);
  }

  async *call(...args: Parameters<Transport["call"]>): ReturnType<Transport["call"]> {
    this.connection ??= this.open();
    const { connection } = this;
    let transport: Transport | undefined;
    try {
      transport = await connection;
      yield* transport.call(...args);
    } catch (error) {
      // A command's transport gives up for good once its time to connect, or to fetch credentials, has run out.
      const isSpent =
        error instanceof GrpcError && (error.source === "connection" || error.code === "deadline_exceeded");
      if ((isSpent || !transport) && this.connection === connection) {
        this.connection = undefined;
        transport?.close();
      }
      throw error;
    }
  }

  /** An error's message, with flags in place of the library's options and without secrets. */
  describe(error: unknown): string {
    if (!(error instanceof GrpcError)) return this.secrets.maskText((error as Error).message);
    const cause = error.code === "unauthenticated" && error.cause instanceof Error ? `: ${error.cause.message}` : "";
    return this.secrets.maskText(error.source === "server" ? error.reason : reasonOf(error) + cause);
  }

  /** Each token is registered as a secret before it is sent, so that an echo of it is masked. */
  private open(): Promise<Transport> {
    return connect(this.address, this.values, {
      onAuthorization: (value) => this.secrets.add({ authorization: [value] }),
      checksTokenFile: false,
    });
  }
}
