import type { Values } from "../command.ts";
import { OUTPUT_OPTIONS } from "../output.ts";
import { ENCODE_OPTIONS } from "../type.ts";
import { SERVER_OPTIONS } from "./server.ts";

export const CALL_OPTIONS = {
  data: { value: "TEXT", short: "d", help: "The requests; @ for standard input, @FILE for a file" },
  format: {
    value: "NAME",
    help: "The form of requests and replies (that of the request)",
    choices: ["json", "text", "raw", "binary"],
  },
  "emit-defaults": { help: "In JSON, also print fields that hold their default" },
  "proto-names": { help: "In JSON, name fields as the schema does, not in camel case" },
  "enum-numbers": { help: "In JSON, print enums as numbers" },
  "allow-unknown-fields": { help: "Pass over fields that the request's type does not have" },
  ...ENCODE_OPTIONS,
  "stream-request": {
    aliases: ["is", "stream_request"],
    help: "Binary: a request for each length-delimited field; also -is",
  },
  "stream-response": { aliases: ["os", "stream_response"], help: "Binary: a field for each reply; also -os" },
  tag: { value: "N", help: "The number of those fields (1)" },
  ...OUTPUT_OPTIONS,
  verbose: { short: "v", aliases: ["vv"], help: "Show the metadata on standard error, with secrets hidden" },
  "rpc-header": { value: "'NAME: VALUE'", multiple: true, help: "Metadata for the call only; repeatable" },
  ...SERVER_OPTIONS,
} as const;

export type CallValues = Values<typeof CALL_OPTIONS>;
