import type { Codec } from "../codec/types.ts";

/** One call of a gRPC service. */
export interface ServiceMethod<Request = Codec, Response = Codec> {
  /** The service's full name, such as "shop.v1.Orders". */
  readonly service: string;
  readonly method: string;
  readonly request: Request;
  readonly response: Response;
  /** Which side sends more than one message, if any does. */
  readonly stream?: "client" | "server" | "both" | undefined;
}

export interface Service {
  readonly name: string;
  readonly methods: readonly ServiceMethod[];
}
