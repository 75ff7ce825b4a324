// What the page and its server say to each other. The page encodes and decodes; the server only relays bytes, in base64.

export const TOKEN_HEADER = "x-barewire-token";

/** The value of a name that ends in "-bin" is in base64. */
export type Pairs = [name: string, value: string][];

/** What the page is told of the command line. It holds no secret. */
export interface Setup {
  address: string;
  /** False for gRPC-Web, which cannot stream requests. */
  duplex: boolean;
  /** The deadline in seconds that the page starts with. */
  deadline: string;
  /** The names of the metadata that the command line adds to each call. */
  hiddenNames: string[];
  /** The flags that `call` needs to reach the same server, other than metadata. */
  flags: Record<string, string | string[] | boolean>;
  /** The flags for metadata, each with an environment variable in place of its value. */
  headers: { flag: "header" | "rpc-header" | "reflect-header"; name: string; template: string }[];
}

export interface SchemaReply {
  descriptorSet?: string;
  /** Why there is no descriptor set. */
  problem?: string;
  /** The server answered, and has no reflection. */
  lacksReflection?: boolean;
}

export interface CallStart {
  /** Such as "/pkg.Service/Method". */
  path: string;
  metadata: Pairs;
  /** In seconds, or empty for none. */
  deadline: string;
  /** The only request. Without one, the requests follow as a stream. */
  request?: string;
}

export interface Status {
  code: number;
  message: string;
  /** Who gave the status, as in `GrpcError`. */
  source: "server" | "connection" | "client";
  details: { typeUrl: string; bytes: string; text: string }[];
}

/** The reply to "/api/call" is one of these on each line, from "started" to "status". */
export type CallEvent =
  | { kind: "started"; id: number }
  | { kind: "headers" | "trailers"; pairs: Pairs }
  | { kind: "reply"; bytes: string; isMasked?: true }
  | { kind: "status"; status: Status };
