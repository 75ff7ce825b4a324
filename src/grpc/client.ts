import { type ByteInput, toBytes } from "../bytes/view.ts";
import type { Codec } from "../codec/types.ts";
import type { ServiceMethod } from "../schema/service.ts";
import type { IsUnion } from "../support/is-union.ts";
import { onlyOne } from "../support/only-one.ts";
import { checkOptions } from "../support/options.ts";
import { badReply, invalidOption } from "./error.ts";
import { mapStream } from "./map-stream.ts";
import type { GrpcCallOptions } from "./options.ts";
import { checkTransport, isIterable, type Transport } from "./transport.ts";

/** A method with its codecs, from a schema or from `generate`. Or a name, "pkg.Service/Method", to use raw bytes. */
export type GrpcMethod = string | ServiceMethod<Pick<Codec<unknown, never>, "encode">, Pick<Codec<unknown>, "decode">>;

/** The type of a method's requests. It is bytes if the method is only a name. */
export type RequestOf<T> = T extends { request: { encode(value: infer Init): unknown } } ? Init : ByteInput;
/** The type of a method's replies. It is bytes if the method is only a name. */
export type ReplyOf<T> = T extends { response: { decode(bytes: never): infer Value } } ? Value : Uint8Array;
/** The requests of a streaming call, as an iterable or an async iterable. */
export type Requests<T> = Iterable<RequestOf<T>> | AsyncIterable<RequestOf<T>>;
/** The replies of a streaming call, to read with `for await`. */
export type Replies<T> = AsyncGenerator<ReplyOf<T>, void, undefined>;

/** Which side of a method streams. It is undefined for a unary method. */
export type StreamKind = ServiceMethod["stream"];

/**
 * Accepts the method `T` unless its `stream` is known to differ from `Expected`. `Found` is the method's `stream`. It
 * is inferred separately, so that a caller that is generic in its method still compiles.
 */
export type MethodOfKind<T, Found, Expected> = T &
  (string | { readonly service: string; readonly stream?: Found }) &
  (true extends IsUnion<Found>
    ? unknown
    : [Found] extends [Expected]
      ? unknown
      : { readonly useInstead: CallFor<Found> });

type CallFor<Kind> = Kind extends string
  ? { server: "serverStream"; client: "clientStream"; both: "bidiStream" }[Kind & StreamKind & string]
  : "unary";

/** Options for `createGrpcClient`. */
export interface GrpcClientOptions {
  transport: Transport;
}

/**
 * Makes the four kinds of gRPC call. A failed call throws a `GrpcError`. A call with a stream of replies starts when
 * you first read from it, and leaving the loop cancels the call.
 */
export interface GrpcClient {
  /** Sends one request, and resolves to the reply. */
  unary<T extends GrpcMethod, Kind extends StreamKind = StreamKind>(
    method: MethodOfKind<T, Kind, undefined>,
    request: RequestOf<T>,
    options?: GrpcCallOptions,
  ): Promise<ReplyOf<T>>;
  /** Sends one request, and yields the replies as they arrive. */
  serverStream<T extends GrpcMethod, Kind extends StreamKind = StreamKind>(
    method: MethodOfKind<T, Kind, "server">,
    request: RequestOf<T>,
    options?: GrpcCallOptions,
  ): Replies<T>;
  /** Sends a stream of requests, and resolves to the reply. A request is taken only when the server has room. */
  clientStream<T extends GrpcMethod, Kind extends StreamKind = StreamKind>(
    method: MethodOfKind<T, Kind, "client">,
    requests: Requests<T>,
    options?: GrpcCallOptions,
  ): Promise<ReplyOf<T>>;
  /** Sends a stream of requests, and yields the replies as they arrive. */
  bidiStream<T extends GrpcMethod, Kind extends StreamKind = StreamKind>(
    method: MethodOfKind<T, Kind, "both">,
    requests: Requests<T>,
    options?: GrpcCallOptions,
  ): Replies<T>;
}

/**
 * Creates a gRPC client on a transport from `http2Transport` or `webTransport`.
 * @example await createGrpcClient({ transport }).unary(schema.method("Greeter/SayHello"), { name: "Ada" })
 */
export function createGrpcClient(options: GrpcClientOptions): GrpcClient {
  checkOptions(options, ["transport"], invalidOption);
  const transport = options?.transport;
  checkTransport(transport, (problem) => invalidOption(`the option transport: ${problem}`));
  type Start<Sent> = (method: GrpcMethod, sent: Sent, options?: GrpcCallOptions) => AsyncIterable<Uint8Array>;
  const withOne: Start<unknown> = (method, request, options) =>
    transport.call(pathOf(method), encode(method, request), options);
  const withMany: Start<Requests<unknown>> = (method, requests, options) =>
    transport.call(pathOf(method), encodeEach(method, requests), options);

  const client: Record<keyof GrpcClient, (method: GrpcMethod, request: never, options?: GrpcCallOptions) => unknown> = {
    unary: async (method, request, options) => decode(method, await onlyReply(withOne(method, request, options))),
    clientStream: async (method, requests, options) =>
      decode(method, await onlyReply(withMany(method, requests, options))),
    async *serverStream(method, request, options) {
      for await (const reply of withOne(method, request, options)) yield decode(method, reply);
    },
    async *bidiStream(method, requests, options) {
      for await (const reply of withMany(method, requests, options)) yield decode(method, reply);
    },
  };
  return client as GrpcClient;
}

function pathOf(method: GrpcMethod): string {
  if (typeof method === "string") return `/${method.replace(/^\//, "")}`;
  const isNamed = typeof method?.service === "string" && typeof method.method === "string";
  if (!isNamed || typeof method.request?.encode !== "function" || typeof method.response?.decode !== "function") {
    throw invalidOption('expected a method of a schema, or "pkg.Service/Method"');
  }
  return `/${method.service}/${method.method}`;
}

function encode(method: GrpcMethod, request: unknown): Uint8Array {
  return typeof method === "string" ? toBytes(request as ByteInput) : method.request.encode(request as never);
}

function encodeEach(method: GrpcMethod, requests: Requests<unknown>): AsyncIterable<Uint8Array> {
  if (!isIterable(requests)) throw invalidOption("expected an iterable of requests");
  return mapStream(requests, (request) => encode(method, request));
}

function decode(method: GrpcMethod, reply: Uint8Array): unknown {
  return typeof method === "string" ? reply : readAs(method.response, reply);
}

export function readAs<Value>(type: Pick<Codec<Value>, "decode">, reply: Uint8Array): Value {
  try {
    return type.decode(reply);
  } catch (cause) {
    throw badReply(`a reply cannot be read: ${(cause as Error).message}`, cause);
  }
}

export function onlyReply(replies: AsyncIterable<Uint8Array>): Promise<Uint8Array> {
  return onlyOne(replies, (found) =>
    badReply(`expected one reply, found ${found === "none" ? "none" : "a stream of them"}`),
  );
}
