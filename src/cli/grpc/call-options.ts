import type { Values } from "../core/command.ts";
import { OUTPUT_OPTIONS } from "../io/output.ts";
import { ENCODE_OPTIONS } from "../schema/load-type.ts";
import { FORMATS } from "./requests.ts";
import { SERVER_OPTIONS } from "./server.ts";

/** `ls` and `describe` have these too. */
export const TASK_OPTIONS = {
  style: {
    value: "TOOL",
    help: "Use another tool's output, limits and exit codes",
    choices: ["grpcurl", "grpc_cli"],
  },
  outfile: { value: "FILE", help: "With --style grpc_cli: write the output to a file" },
  append: { help: "Append to --outfile instead of overwriting it" },
  ...SERVER_OPTIONS,
} as const;

export type TaskValues = Values<typeof TASK_OPTIONS>;

export const CALL_OPTIONS = {
  data: { value: "TEXT", short: "d", help: "The request data; @ reads stdin, and @FILE reads a file" },
  format: { value: "NAME", help: "The format of requests and replies (default: detected)", choices: FORMATS },
  "reply-format": { value: "NAME", help: "A different format for the replies", choices: FORMATS },
  "emit-defaults": { help: "In JSON, also print fields that have their default value" },
  "proto-names": { help: "In JSON, use the schema's field names instead of camel case" },
  "enum-numbers": { help: "In JSON, print enums as numbers" },
  "allow-unknown-fields": { help: "Ignore fields that the request's type does not have" },
  ...ENCODE_OPTIONS,
  "stream-request": {
    aliases: ["is", "stream_request"],
    help: "Binary: send each length-delimited field as one request; also -is",
  },
  "stream-response": {
    aliases: ["os", "stream_response"],
    help: "Binary: write each reply as a length-delimited field; also -os",
  },
  tag: { value: "N", help: "The field number that -os writes (default: 1)" },
  ...OUTPUT_OPTIONS,
  verbose: { short: "v", help: "Print the metadata to stderr, with secrets hidden" },
  vv: { help: "Like -v; with --style grpcurl, also print sizes and times" },
  "format-error": { help: "With --style grpcurl: print a failed call's status in the format of the replies" },
  "rpc-header": { value: "'NAME: VALUE'", multiple: true, help: "Like -H, but only for the call; repeatable" },
  ...TASK_OPTIONS,
} as const;

export type CallValues = Values<typeof CALL_OPTIONS>;
