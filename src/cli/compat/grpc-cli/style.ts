// `--style grpc_cli`.
import { GrpcError } from "../../../grpc/error.ts";
import type { MethodSymbol } from "../../../schema/link/symbols.ts";
import { textOf } from "../../../schema/print/lines.ts";
import type { Schema } from "../../../schema/schema.ts";
import { UsageError } from "../../core/command.ts";
import { messageOf } from "../../core/error-message.ts";
import { lacksReflection, reasonOf } from "../../grpc/error-message.ts";
import type { TargetServer } from "../../grpc/server.ts";
import type { Style } from "../../grpc/style.ts";
import { allMethods, findDeclaration, fullNameOf } from "../../grpc/symbols.ts";
import { note } from "../../io/print.ts";
import { makeCall, reportStatus, splitRequests } from "./call.ts";
import { describeMethod, describeService, MessagePrinter } from "./describe.ts";
import { openOutput } from "./output.ts";

export const style: Style = {
  defaults: { "max-msg-sz": "4194304" },

  async list(server, name, values) {
    const isLong = Boolean(values.long);
    const text =
      name === undefined ? await listServices(server, isLong) : listMethods(await server.schemaFor(name), name, isLong);
    await openOutput(values)(text);
  },

  async describe(server, name, values) {
    if (name === undefined || values["msg-template"]) {
      throw new UsageError("grpc_cli describes one message, with no template");
    }
    const schema = await server.schemaFor(name);
    const entry = findDeclaration(schema, name);
    if (entry?.kind !== "message") throw new Error(`Type ${name} not found.`);
    await openOutput(values)(textOf(new MessagePrinter(schema, server).message(entry)));
  },

  /** Any end of a method's full name will do if it is unique. */
  findMethod(schema, name) {
    const ending = name.replaceAll("/", ".");
    const matches = allMethods(schema).filter((method) => `.${fullNameOf(method)}`.endsWith(ending));
    if (matches.length > 1) throw new Error(`Ambiguous method names: ${matches.map(fullNameOf).join(" ")}`);
    if (matches.length === 0) throw new Error(`Failed to find method ${name} in proto files.`);
    return matches[0];
  },

  split: (chunks, _format, method, isArgument) => splitRequests(chunks, method, isArgument),

  readsStdinAfterArgument: true,

  call: makeCall,

  fail(error, { command }) {
    if (error instanceof UsageError) throw error;
    process.exitCode = 1;
    if (!(error instanceof GrpcError)) return note(messageOf(error));
    if (command === "call" && !lacksReflection(error)) return reportStatus(error);
    note(
      command === "call"
        ? "Failed to find remote reflection service and local proto files."
        : "Received an error when querying services endpoint.",
    );
    note(`barewire: ${error.code}: ${reasonOf(error)}`);
  },
};

async function listServices(server: TargetServer, isLong: boolean): Promise<string> {
  const names = await server.services();
  if (!isLong || names.length === 0) return textOf(names);
  const schema = await server.schemaFor();
  const entries = names.map((name) => findDeclaration(schema, name));
  return entries.map((entry) => (entry?.kind === "service" ? describeService(entry) : "")).join("");
}

/** `name` is a service, or a method after its service and a dot or a slash. */
function listMethods(schema: Schema, name: string, isLong: boolean): string {
  const [service, method] = name.replace(/^\/+/, "").split("/");
  const entry = findDeclaration(schema, method ? `${service}.${method}` : service);
  if (entry?.kind === "method") return isLong ? describeMethod(entry) : textOf([entry.proto.name]);
  if (entry?.kind === "service") {
    const methods = [...entry.members.values()] as MethodSymbol[];
    return isLong ? describeService(entry) : textOf(methods.map(({ proto }) => proto.name));
  }
  if (!method) throw new Error(`Service or method ${service} not found.`);
  if (findDeclaration(schema, service)?.kind !== "service") throw new Error(`Service ${service} not found.`);
  throw new Error(`Method ${service}.${method} not found in service ${service}.`);
}
