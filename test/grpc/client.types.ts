import { field, message } from "barewire";
import type { GrpcClient, GrpcMethod, RequestOf } from "barewire/grpc";
import type { Schema } from "barewire/schema";
import { expectTypeOf } from "vitest";

declare const client: GrpcClient;
declare const schema: Schema;

const Note = message("Note", { text: field(1, "string") });
const unsaid = { service: "Echo", method: "Say", request: Note, response: Note };
const unary = { ...unsaid, stream: undefined } as const;
const server = { ...unsaid, stream: "server" } as const;
const upload = { ...unsaid, stream: "client" } as const;
const both = { ...unsaid, stream: "both" } as const;

expectTypeOf((await client.unary(unary, { text: "a" })).text).toEqualTypeOf<string>();
client.serverStream(server, {});
client.clientStream(upload, [{}]);
client.bidiStream(both, [{}]);

// @ts-expect-error no such field
client.unary(unary, { txet: "a" });
// @ts-expect-error the server streams
client.unary(server, {});
// @ts-expect-error the client streams
client.unary(upload, {});
// @ts-expect-error both stream
client.unary(both, {});
// @ts-expect-error neither streams
client.serverStream(unary, {});
// @ts-expect-error both stream
client.serverStream(both, {});
// @ts-expect-error the server streams
client.clientStream(server, []);
// @ts-expect-error only the client streams
client.bidiStream(upload, []);

// Where the type does not say which side streams, every call compiles.
client.unary(unsaid, {});
client.serverStream(unsaid, {});
client.unary(schema.method("Say"), {});
client.serverStream(schema.method("Say"), {});
client.clientStream(schema.method("Say"), []);
client.bidiStream(schema.method("Say"), []);
client.unary("Echo/Say", new Uint8Array());
client.bidiStream("Echo/Say", [new Uint8Array()]);
export const call = <T extends GrpcMethod>(method: T, request: RequestOf<T>) => client.unary(method, request);
export const watch = <T extends GrpcMethod>(method: T, request: RequestOf<T>) => client.serverStream(method, request);
