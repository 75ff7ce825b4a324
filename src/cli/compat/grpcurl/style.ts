// `--style grpcurl`.

import { GrpcError } from "../../../grpc/error.ts";
import type { Schema } from "../../../schema/schema.ts";
import { printable } from "../../../support/printable.ts";
import { UsageError } from "../../core/command.ts";
import { messageOf } from "../../core/error-message.ts";
import { lacksReflection, reasonOf, statusNameOf } from "../../grpc/error-message.ts";
import type { TargetServer } from "../../grpc/server.ts";
import { splitJsonRequests } from "../../grpc/split-requests.ts";
import type { DescribeValues, Style, Task } from "../../grpc/style.ts";
import { findDeclaration, fullNameOf } from "../../grpc/symbols.ts";
import { note, print, printAll } from "../../io/print.ts";
import { type Chunks, splitAfter } from "../../io/split-text.ts";
import { formatterFor, makeCall, RECORD_SEPARATOR, reportStatus } from "./call.ts";
import { classify, snippetOf } from "./describe.ts";
import { fromGrpcurlJson } from "./parse-json.ts";
import { templateOf } from "./template.ts";

export const style: Style = {
  defaults: { "connect-timeout": "10", "max-msg-sz": "4194304" },

  async list(server, name, { long }) {
    if (long) throw new UsageError("grpcurl has no long listing");
    const names = name === undefined ? await server.services() : methodsOf(await server.schemaFor(name), name);
    if (names.length === 0) return print(name === undefined ? "(No services)\n" : "(No methods)\n");
    await printAll(names.sort().map(printable), "\n");
  },

  async describe(server, name, values) {
    if (name !== undefined) return describe(server, await server.schemaFor(name), name.replace(/^\./, ""), values);
    const services = await server.services();
    if (services.length === 0) return print("Server returned an empty list of exposed services\n");
    const schema = await server.schemaFor();
    // Servers list services that they have no descriptors for, such as reflection itself.
    for (const service of services) {
      if (findDeclaration(schema, service)) await describe(server, schema, service, values);
    }
  },

  findMethod(schema, name) {
    const [, service, method] = /^(.+)\/([^/]+)$/.exec(name) ?? /^(.+)\.([^.]+)$/.exec(name) ?? [];
    if (!method) {
      throw new Error(`given method name "${name}" is not in expected format: 'service/method' or 'service.method'`);
    }
    if (findDeclaration(schema, service)?.kind !== "service") {
      throw new Error(`target server does not expose service "${service}"`);
    }
    const found = schema.service(service).methods.find((candidate) => candidate.method === method);
    if (!found) throw new Error(`service "${service}" does not include a method named "${method}"`);
    return found;
  },

  split: (chunks, format) => (format === "json" ? splitJsonRequests(chunks) : splitRecords(chunks)),

  fromJson: fromGrpcurlJson,

  call: makeCall,

  fail(error, task) {
    const { address, values } = task;
    const source = error instanceof GrpcError ? error.source : undefined;
    const isStatus = error instanceof GrpcError && (source === "server" || error.code === "deadline_exceeded");
    if (isStatus && values["format-error"] && !lacksReflection(error)) {
      return reportStatus(error, formatterFor(values.format, false), true);
    }
    process.exitCode = 1;
    note(
      `${source === "connection" ? `Failed to dial target host "${address}"` : headingOf(task)}: ${problemOf(error)}`,
    );
  },
};

function methodsOf(schema: Schema, name: string): string[] {
  const entry = findDeclaration(schema, name);
  if (entry?.kind !== "service") throw new Error(`${entry ? "Service" : "Symbol"} not found: ${name}`);
  return schema.service(name).methods.map(fullNameOf);
}

async function describe(server: TargetServer, schema: Schema, name: string, values: DescribeValues): Promise<void> {
  const entry = findDeclaration(schema, name) ?? findEnumValue(schema, name);
  if (!entry) throw new Error(`Symbol not found: ${name}`);
  const [kind, shown] = classify(entry);
  const fullName = entry.kind === "enum value" ? `${entry.of.name}.${entry.proto.name}` : entry.name;
  await print(`${fullName} is ${kind}:\n${snippetOf(schema, shown)}`);
  if (!values["msg-template"] || shown.kind !== "message") return;
  const format = formatterFor(values.format, true, server, schema);
  const type = schema.message(name);
  await print(`\nMessage template:\n${await format(type, templateOf(type))}\n`);
}

/** grpcurl names a value as a member of its enum, where protoc puts it beside the enum. */
function findEnumValue(schema: Schema, name: string): ReturnType<typeof findDeclaration> {
  const entry = findDeclaration(schema, name.replace(/\w+\.(\w+)$/, "$1"));
  return entry?.kind === "enum value" && name === `${entry.of.name}.${entry.proto.name}` ? entry : undefined;
}

/** Empty text is an empty message, even before the first separator and after the last. */
async function* splitRecords(chunks: Chunks): AsyncGenerator<string> {
  for await (const record of splitAfter(RECORD_SEPARATOR, chunks)) yield record.replace(RECORD_SEPARATOR, "");
}

function headingOf({ command, name }: Task): string {
  if (name === undefined) return "Failed to list services";
  if (command === "ls") return `Failed to list methods for service "${name}"`;
  return command === "call" ? `Error invoking method "${name}"` : `Failed to resolve symbol "${name}"`;
}

function problemOf(error: unknown): string {
  if (lacksReflection(error)) return "server does not support the reflection API";
  if (!(error instanceof GrpcError)) return messageOf(error);
  return error.source === "connection"
    ? reasonOf(error)
    : `rpc error: code = ${statusNameOf(error)} desc = ${reasonOf(error)}`;
}
