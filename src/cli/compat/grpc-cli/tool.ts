import { delimiter } from "node:path";
import { toBase64 } from "../../../bytes/base64.ts";
import { toHex } from "../../../bytes/hex.ts";
import { encodeUtf8 } from "../../../bytes/utf8.ts";
import { choose } from "../../core/args.ts";
import { UsageError, type Values } from "../../core/command.ts";
import { CONNECT_OPTIONS } from "../../grpc/connect-options.ts";
import { note } from "../../io/print.ts";
import { ABSL_FLAGS } from "../flag-syntax.ts";
import { asRequestText, withDefaultPort, withoutEmptyValues } from "../grpc-shared/arguments.ts";
import { defineTool, type TranslatedOptions } from "../tool.ts";

const CALL_FLAGS = {
  infile: { value: "FILE", help: "Read the requests from a file (default: stdin)" },
  binary_input: { help: "Read the request as binary" },
  binary_output: { help: "Write the replies in binary" },
  json_input: { help: "Read the requests as JSON" },
  json_output: { help: "Write the replies as JSON" },
  input_binary_file: { value: "FILE", help: "The same as --binary_input --infile" },
  output_binary_file: { value: "FILE", help: "Like --binary_output --outfile, but overwrites the file" },
} as const;

const FLAGS = {
  l: { help: "With ls, show each method's types" },
  ...CALL_FLAGS,
  outfile: { value: "FILE", help: "Append the output to a file" },
  protofiles: { value: "FILE,...", help: ".proto files to use for types that reflection lacks" },
  proto_path: { value: "DIR:...", help: "Where to look for .proto files and their imports (default: .)" },
  remotedb: { help: "Use reflection; --noremotedb turns it off" },
  metadata: { value: "NAME:VALUE:...", help: "Metadata to send; escape a colon or a backslash with a backslash" },
  timeout: { value: "SECONDS", help: "The timeout for the whole command (default: -1, for none)" },
  max_recv_msg_size: { value: "N", help: "The largest reply in bytes, or -1 for no limit (default: 4 MiB)" },
  channel_creds_type: { value: "KIND", help: "insecure (the default), ssl, or gdc for Google's default credentials" },
  call_creds: { value: "KIND", help: "none, or access_token=TOKEN, which turns TLS on" },
  ssl_target: CONNECT_OPTIONS.servername,
  ssl_client_cert: CONNECT_OPTIONS.cert,
  ssl_client_key: CONNECT_OPTIONS.key,
  enable_ssl: { help: "The same as --channel_creds_type=ssl" },
  use_auth: { help: "The same as --channel_creds_type=gdc" },
  access_token: { value: "TOKEN", help: "The same as --call_creds=access_token=TOKEN" },
} as const;

type Flags = Values<typeof FLAGS>;

/** The minimum and maximum number of arguments for each command, counting the address. */
const COMMANDS = { ls: [1, 3], list: [1, 3], type: [2, 2], call: [2, 3] };

const REFUSED_COMMANDS: Record<string, string> = {
  parse: 'use "barewire encode" and "barewire decode" with --type',
  totext: 'use "barewire decode --type"',
  tojson: 'use "barewire decode --type --json"',
  tobinary: 'use "barewire encode --type"',
};

export const tool = defineTool({
  usage: "ls ADDRESS [SERVICE[/METHOD]], type ADDRESS TYPE, or call ADDRESS METHOD [REQUEST]",
  about: `Lists, describes or calls a gRPC service, with grpc_cli's output and exit codes.
It uses plaintext and text format by default. Without REQUEST, call reads stdin.
The commands parse, totext, tojson and tobinary are not supported.`,
  syntax: { ...ABSL_FLAGS, expand: async (words) => (words[0] === "help" ? ["--help"] : words) },
  flags: FLAGS,
  refused: {
    batch: "run the command once for each request",
    channel_args: "channel arguments are specific to gRPC's C core",
    default_service_config: "barewire reads no service config",
    display_peer_address: "barewire does not report the peer's address",
    local_connect_type: "barewire has no local credentials",
    flagfile: "give the flags as arguments",
    fromenv: "give the flags as arguments",
    tryfromenv: "give the flags as arguments",
    undefok: "an unknown flag is always an error",
  },
  examples: [
    "barewire as grpc_cli ls 127.0.0.1:50051 shop.v1.Orders -l",
    "barewire as grpc_cli call 127.0.0.1:50051 Get 'id: 7' --protofiles=shop.proto",
  ],
  translate([word, ...args], given) {
    if (word === undefined) throw new UsageError("No command specified");
    if (Object.hasOwn(REFUSED_COMMANDS, word)) {
      throw new UsageError(`${word} is not supported: ${REFUSED_COMMANDS[word]}`);
    }
    const command = choose("command", word, Object.keys(COMMANDS) as (keyof typeof COMMANDS)[]);
    const [min, max] = COMMANDS[command];
    if (args.length < min || args.length > max) throw new UsageError(`Wrong number of arguments for ${command}`);
    const flags = withoutEmptyValues(given);
    const [address, ...names] = [withDefaultPort(args[0]), ...args.slice(1)];
    const options = {
      style: "grpc_cli",
      ...credentials(flags),
      ...schemaOptions(flags),
      ...limits(flags),
      ...output(flags),
    };
    if (command === "call") {
      return { command, options: { ...options, ...callOptions(flags, names[1]) }, args: [address, names[0]] };
    }
    for (const name of Object.keys(CALL_FLAGS)) if (name in flags) note(`warning: --${name} is only for call`);
    const shared = { ...options, "reflect-header": metadataOf(flags) };
    if (command === "type") return { command: "describe", options: shared, args: [address, names[0]] };
    const symbol = names.length > 0 ? [names.join("/")] : [];
    return { command: "ls", options: { ...shared, long: flags.l }, args: [address, ...symbol] };
  },
  exitCode: () => 1,
});

function callOptions(flags: Flags, request: string | undefined): TranslatedOptions {
  const infile = flags.input_binary_file ?? flags.infile;
  const format = formatOf(flags.binary_input || "input_binary_file" in flags, flags.json_input);
  const replyFormat = formatOf(flags.binary_output || "output_binary_file" in flags, flags.json_output);
  let data = `@${infile ?? ""}`;
  if (request !== undefined) {
    if (infile) note("warning: request given in argv, ignoring --infile");
    data = format === "binary" ? toHex(encodeUtf8(request)) : asRequestText(request);
  }
  return { format, "reply-format": replyFormat !== format && replyFormat, data, "rpc-header": metadataOf(flags) };
}

function formatOf(isBinary: boolean | undefined, isJson: boolean | undefined): string {
  if (isBinary) return "binary";
  return isJson ? "json" : "text";
}

function output({ outfile, output_binary_file: binaryFile }: Flags): TranslatedOptions {
  return binaryFile ? { outfile: binaryFile } : { outfile, append: outfile !== undefined };
}

function schemaOptions(flags: Flags): TranslatedOptions {
  const { protofiles, proto_path: protoPath, remotedb = true } = flags;
  if (protofiles) {
    const importPaths = protoPath?.split(delimiter).map((path) => path || ".");
    return { proto: protofiles.split(",").filter(Boolean), "import-path": importPaths, "use-reflection": remotedb };
  }
  const needsNoTypes =
    (flags.binary_input || flags.input_binary_file) && (flags.binary_output || flags.output_binary_file);
  if (!remotedb && !needsNoTypes) throw new UsageError("--noremotedb needs --protofiles");
  if (protoPath) note("warning: --proto_path is only used with --protofiles");
  return {};
}

function limits({ timeout = "-1", max_recv_msg_size: size = "0" }: Flags): TranslatedOptions {
  const seconds = Number(timeout);
  if (seconds !== -1 && !(seconds > 0)) throw new UsageError("--timeout must be a number of seconds above 0, or -1");
  if (!/^(-1|\d+)$/.test(size)) throw new UsageError("--max_recv_msg_size must be a number of bytes, or -1");
  return {
    "max-time": seconds > 0 && `${Math.max(seconds, 0.001)}`,
    "max-msg-sz": size === "-1" ? `${2 ** 32}` : Number(size) > 0 && size,
  };
}

function credentials(flags: Flags): TranslatedOptions {
  const token = tokenOf(flags);
  let kind = flags.channel_creds_type ?? legacyChannelKind(flags);
  if (kind === "alts" || kind === "local") {
    throw new UsageError(`--channel_creds_type=${kind} is not supported: use insecure, ssl or gdc`);
  }
  choose("--channel_creds_type value", kind, ["insecure", "ssl", "gdc"]);
  if (token && kind === "insecure") {
    note("warning: --channel_creds_type=insecure upgraded to ssl because an access token was provided.");
    kind = "ssl";
  }
  if (kind === "insecure") {
    for (const name of Object.keys(flags)) {
      if (name.startsWith("ssl_")) note(`warning: --${name} is only used with TLS`);
    }
    return { plaintext: true };
  }
  return {
    "google-default-credentials": kind === "gdc",
    // This variable is the only way to give grpc_cli a private authority.
    cacert: process.env.GRPC_DEFAULT_SSL_ROOTS_FILE_PATH || undefined,
    cert: flags.ssl_client_cert,
    key: flags.ssl_client_key,
    authority: flags.ssl_target,
    header: token && `authorization: Bearer ${token}`,
  };
}

function legacyChannelKind({ enable_ssl: usesTls, use_auth: usesGoogle, access_token: token }: Flags): string {
  if (usesTls) return "ssl";
  return usesGoogle && !token ? "gdc" : "insecure";
}

function tokenOf({ call_creds: kind, access_token: token }: Flags): string | undefined {
  if (kind === undefined) return token;
  if (token) note("warning: ignoring --access_token because --call_creds is set");
  const found = /^access_token=(.+)$/s.exec(kind)?.[1];
  if (!found && kind !== "none") throw new UsageError("--call_creds must be none or access_token=TOKEN");
  return found;
}

/** The value for a -bin name is the bytes themselves. Errors quote no value, as it may be a secret. */
function metadataOf({ metadata }: Flags): string[] | undefined {
  if (metadata === undefined) return undefined;
  const parts = [""];
  for (const [piece, escaped] of metadata.matchAll(/\\([\\:])|./gs)) {
    if (piece === "\\") throw new UsageError("Failed to parse metadata flag: a backslash goes before : or \\");
    if (piece === ":") parts.push("");
    else parts[parts.length - 1] += escaped ?? piece;
  }
  if (parts.length % 2 !== 0) throw new UsageError("Failed to parse metadata flag: expected NAME:VALUE pairs");
  const headers: string[] = [];
  for (let index = 0; index < parts.length; index += 2) {
    const [name, value] = parts.slice(index, index + 2);
    headers.push(`${name}: ${/-bin$/i.test(name) ? toBase64(encodeUtf8(value)) : value}`);
  }
  return headers;
}
