import { fromBase64, toBase64 } from "../../../bytes/base64.ts";
import { encodeUtf8 } from "../../../bytes/utf8.ts";
import { attempt } from "../../../support/attempt.ts";
import { UsageError, type Values } from "../../core/command.ts";
import { CONNECT_OPTIONS } from "../../grpc/connect-options.ts";
import { note } from "../../io/print.ts";
import { GO_FLAGS } from "../flag-syntax.ts";
import { asRequestText, withDefaultPort, withoutEmptyValues } from "../grpc-shared/arguments.ts";
import { defineTool, type TranslatedOptions } from "../tool.ts";

const HEADER = { value: "'NAME: VALUE'", multiple: true } as const;
const NO_ALTS = "barewire has TLS and plaintext, but not ALTS";
/** The floor that gRFC A8 sets and grpc-go applies. */
const MIN_KEEPALIVE_SECONDS = 10;

const FLAGS = {
  d: { value: "TEXT", help: "The request data; @ reads stdin" },
  format: { value: "NAME", help: "The format of requests and replies (default: json)", choices: ["json", "text"] },
  "allow-unknown-fields": { help: "In JSON, ignore fields that the request's type does not have" },
  "emit-defaults": { help: "In JSON, also print fields that have their default value" },
  "format-error": { help: "Print a failed call's status in the format set by -format" },
  "msg-template": { help: "With describe, also print a template to fill in" },
  v: { help: "Also print the method and the metadata" },
  vv: { help: "Like -v, and also print sizes and times" },
  H: { ...HEADER, help: "Metadata to send; repeatable" },
  "rpc-header": { ...HEADER, help: "Like -H, but only for the call" },
  "reflect-header": { ...HEADER, help: "Like -H, but only for reflection" },
  "expand-headers": CONNECT_OPTIONS["expand-headers"],
  "user-agent": CONNECT_OPTIONS["user-agent"],
  proto: { value: "FILE", multiple: true, help: "A .proto file; repeatable" },
  "import-path": { value: "DIR", multiple: true, help: "Where to look for .proto files and their imports; repeatable" },
  protoset: { value: "FILE", multiple: true, help: "A descriptor set; repeatable" },
  "use-reflection": { help: "Ask the server first, even with -proto or -protoset" },
  "protoset-out": { value: "FILE", help: "Save the schema as a descriptor set" },
  "proto-out-dir": { value: "DIR", help: "Save the schema as .proto files" },
  plaintext: CONNECT_OPTIONS.plaintext,
  insecure: CONNECT_OPTIONS.insecure,
  cacert: CONNECT_OPTIONS.cacert,
  cert: CONNECT_OPTIONS.cert,
  key: CONNECT_OPTIONS.key,
  authority: CONNECT_OPTIONS.authority,
  servername: { value: "NAME", help: "Like -authority, but only with TLS" },
  unix: { help: "Treat the address as a Unix socket's path" },
  "connect-timeout": { value: "SECONDS", help: "The time allowed for connecting (default: 10)" },
  "keepalive-time": { value: "SECONDS", help: "Ping after this much silence, and at least 10 seconds" },
  "max-time": { value: "SECONDS", help: "The timeout for the whole command (default: none)" },
  "max-msg-sz": { value: "N", help: "The largest reply, in bytes (default: 4 MiB)" },
  version: { help: "Print barewire's version" },
} as const;

type Flags = Values<typeof FLAGS>;

export const tool = defineTool({
  usage: "[FLAGS] [ADDRESS] list|describe [SYMBOL], or [FLAGS] ADDRESS SERVICE/METHOD",
  about:
    "Lists, describes or calls a gRPC service, with grpcurl's output and exit codes. Put flags before the address.",
  syntax: GO_FLAGS,
  flags: FLAGS,
  refused: { alts: NO_ALTS, "alts-handshaker-service": NO_ALTS, "alts-target-service-account": NO_ALTS },
  examples: [
    "barewire as grpcurl -plaintext 127.0.0.1:50051 list",
    `barewire as grpcurl -d '{"id": 7}' api.example.com:443 shop.v1.Orders/Get`,
  ],
  translate(args, given) {
    if (given.version) return { command: "--version" };
    const flags = withoutEmptyValues(given);
    const [address, verb, ...rest] = isVerb(args[0]) ? ["", ...args] : args;
    if (verb === undefined) throw new UsageError("Too few arguments.");
    if (rest.length > (isVerb(verb) ? 1 : 0)) throw new UsageError("Too many arguments.");
    const isLocal = Boolean(flags.proto || flags.protoset) && !flags["use-reflection"];
    if (!address && !(isLocal && isVerb(verb))) throw new UsageError("No host:port specified.");
    if (flags["emit-defaults"] && flags.format === "text") {
      warnLikeGrpcurl("The -emit-defaults is only used when using json format.");
    }
    const options = { style: "grpcurl", ...schemaOptions(flags), ...connectOptions(flags) };
    const target = flags.unix ? address : withDefaultPort(address);
    if (!isVerb(verb)) return { command: "call", options: { ...options, ...callOptions(flags) }, args: [target, verb] };
    warnOfCallFlags(flags);
    const names = [...(isLocal ? [] : [target]), ...rest.filter(Boolean)];
    if (verb === "list") return { command: "ls", options, args: names };
    const template = flags["msg-template"] ? { "msg-template": true, format: flags.format } : {};
    return { command: "describe", options: { ...options, ...template }, args: names };
  },
});

function isVerb(word: string | undefined): boolean {
  return word === "list" || word === "describe";
}

function schemaOptions(flags: Flags): TranslatedOptions {
  const { proto, protoset, "import-path": importPaths, "use-reflection": usesReflection } = flags;
  if (proto && protoset) throw new UsageError("Use either -protoset files or -proto files, but not both.");
  if (usesReflection === false && !proto && !protoset) {
    throw new UsageError("No protoset files or proto files specified and -use-reflection set to false.");
  }
  if (importPaths && !proto) warnLikeGrpcurl("The -import-path argument is not used unless -proto files are used.");
  return {
    proto,
    "import-path": proto && importPaths,
    protoset,
    "use-reflection": usesReflection,
    "protoset-out": flags["protoset-out"],
    "proto-out-dir": flags["proto-out-dir"],
  };
}

function connectOptions(flags: Flags): TranslatedOptions {
  const size = Number(flags["max-msg-sz"] ?? 0);
  if (!Number.isInteger(size) || size < 0) {
    throw new UsageError("The -max-msg-sz argument must be an integer, and not negative.");
  }
  return {
    ...tlsOptions(flags),
    unix: flags.unix,
    header: headersOf(flags.H, flags),
    "reflect-header": headersOf(flags["reflect-header"], flags),
    "expand-headers": flags["expand-headers"],
    "user-agent": flags["user-agent"],
    "connect-timeout": secondsOf(flags, "connect-timeout"),
    "keepalive-time": secondsOf(flags, "keepalive-time", MIN_KEEPALIVE_SECONDS),
    "max-time": secondsOf(flags, "max-time"),
    "max-msg-sz": size > 0 && `${Math.min(size, 2 ** 32)}`,
  };
}

function tlsOptions(flags: Flags): TranslatedOptions {
  const { plaintext, insecure, cacert, cert, key, authority, servername } = flags;
  if (plaintext) {
    const misplaced = (["insecure", "cert", "key"] as const).find((name) => flags[name]);
    if (misplaced) throw new UsageError(`The -${misplaced} argument can only be used with TLS.`);
    for (const name of ["cacert", "servername"] as const) {
      if (flags[name]) warnLikeGrpcurl(`The -${name} argument is not used with -plaintext.`);
    }
    return { plaintext, authority };
  }
  if (!cert !== !key) throw new UsageError("The -cert and -key arguments must be used together and both be present.");
  if (servername && authority && servername !== authority) {
    throw new UsageError("Cannot specify different values for -servername and -authority.");
  }
  return { insecure, cacert: insecure ? undefined : cacert, cert, key, authority: servername ?? authority };
}

function callOptions(flags: Flags): TranslatedOptions {
  const { d: data, format = "json" } = flags;
  return {
    format,
    data: data === "@" ? data : data && asRequestText(data),
    "allow-unknown-fields": format === "json" && flags["allow-unknown-fields"],
    "emit-defaults": flags["emit-defaults"],
    "format-error": flags["format-error"],
    verbose: flags.v,
    vv: flags.vv,
    "rpc-header": headersOf(flags["rpc-header"], flags),
  };
}

/** Warns of flags that only affect a call. grpcurl itself warns of `-d` and `-rpc-header`. */
function warnOfCallFlags(flags: Flags): void {
  for (const name of ["d", "rpc-header", "vv"] as const) {
    if (flags[name]) warnLikeGrpcurl(`The -${name} argument is not used with 'list' or 'describe' verb.`);
  }
}

/** Unlike `call`, grpcurl accepts a name with no value, and a -bin value that is not base64. */
function headersOf(headers: string[] | undefined, flags: Flags): string[] | undefined {
  return headers?.filter(isSent).map((header) => {
    const [, name, value] = /^([^:]*):(.*)$/s.exec(header) ?? [];
    if (name === undefined) return `${header}:`;
    const isExpanded = flags["expand-headers"] && value.includes("${");
    if (!/-bin\s*$/i.test(name) || isExpanded || isBase64(value.trim())) return header;
    return `${name}: ${toBase64(encodeUtf8(value.trim()))}`;
  });
}

/** grpc-go leaves out the headers that the protocol sets, where `call` would refuse them. */
function isSent(header: string): boolean {
  const reserved = /^\s*(content-type|te|grpc-(timeout|encoding))\s*(:|$)/i.exec(header)?.[1];
  if (reserved) warnLikeGrpcurl(`The header ${reserved} is set by gRPC itself, and is not sent.`);
  return header !== "" && !reserved;
}

function isBase64(text: string): boolean {
  return !/\s/.test(text) && attempt(() => fromBase64(text)) !== undefined;
}

/** Zero stands for the default. */
function secondsOf(
  flags: Flags,
  name: "connect-timeout" | "keepalive-time" | "max-time",
  least = 0.001,
): string | undefined {
  const seconds = Number(flags[name] ?? 0);
  if (!(seconds >= 0)) throw new UsageError(`The -${name} argument must be a number, and not negative.`);
  return seconds > 0 ? `${Math.min(Math.max(seconds, least), 1e15)}` : undefined;
}

function warnLikeGrpcurl(text: string): void {
  note(`Warning: ${text}`);
}
