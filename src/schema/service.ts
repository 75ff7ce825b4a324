import type { Codec } from "../codec/types.ts";

/** One method of a gRPC service. */
export interface ServiceMethod<Request = Codec, Response = Codec> {
  /** The service's full name, such as "shop.v1.Orders". */
  readonly service: string;
  readonly method: string;
  readonly request: Request;
  readonly response: Response;
  /** Which side sends a stream of messages. Undefined for a unary method. */
  readonly stream?: "client" | "server" | "both" | undefined;
}

/** A gRPC service of a schema, with its methods. */
export interface Service {
  readonly name: string;
  readonly methods: readonly ServiceMethod[];
}
