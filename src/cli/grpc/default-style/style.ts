// barewire's own output for `ls`, `describe` and `call`, which is used without `--style`.
import type { Codec } from "../../../codec/types.ts";
import { GrpcError } from "../../../grpc/error.ts";
import type { Metadata } from "../../../grpc/metadata.ts";
import type { Schema } from "../../../schema/schema.ts";
import { printable } from "../../../support/printable.ts";
import { UsageError } from "../../core/command.ts";
import { note, print, printAll, printLine } from "../../io/print.ts";
import { exitCodeOf, lacksReflection, reasonOf, statusMessageOf, statusNameOf } from "../error-message.ts";
import { pairsOf } from "../prepared-call.ts";
import { splitJsonRequests, splitText } from "../split-requests.ts";
import type { Style } from "../style.ts";
import { allMethods, fullNameOf } from "../symbols.ts";
import { printReplies } from "./replies.ts";
import { templateOf } from "./template.ts";

export const style: Style = {
  async list(server, name, { long }) {
    if (name === undefined && !long) return printAll((await server.services()).sort().map(printable), "\n");
    const schema = await server.schemaFor(name);
    if (name === undefined) return print(describeServices(schema));
    const methods = methodsOf(schema, name);
    await (long ? print(schema.toProto(name)) : printAll(methods, "\n"));
  },

  async describe(server, name, { "msg-template": wantsTemplate, format }) {
    const schema = await server.schemaFor(name);
    const text = name === undefined ? describeServices(schema) : schema.toProto(name);
    if (!wantsTemplate) return print(text);
    await printLine(`${text}\nMessage template:\n${templateOf(templateType(schema, text, name), format === "text")}`);
  },

  /** Any part of a method's name will do if it is unique. */
  findMethod(schema, name) {
    try {
      return schema.method(name);
    } catch (error) {
      const matches = allMethods(schema).filter((method) => fullNameOf(method).includes(name.replace("/", ".")));
      if (matches.length === 1) return matches[0];
      throw error;
    }
  },

  split: (chunks, format) => (format === "json" ? splitJsonRequests(chunks) : splitText(chunks)),

  async call(call) {
    const { path, metadata, values } = call;
    // Metadata goes to standard error, so that the replies can still be piped.
    const noteIfVerbose = (title: string, metadata: Metadata): void => {
      if (!values.verbose && !values.vv) return;
      note(`${title}:`);
      for (const [name, text] of call.hideSecrets(pairsOf(metadata))) note(`  ${name}: ${text}`);
    };
    const hasToken = values["token-file"] || values["google-default-credentials"];
    noteIfVerbose(`Calling ${path} with`, { ...metadata, ...(hasToken && { authorization: [""] }) });
    const failure = await call.run((replies) => printReplies(replies, call), {
      onHeaders: (headers) => noteIfVerbose("Response headers", headers),
      onTrailers: (trailers) => noteIfVerbose("Response trailers", trailers),
    });
    if (failure) reportStatus(failure);
  },

  fail(error) {
    if (!(error instanceof GrpcError)) throw error;
    if (error.code === "deadline_exceeded") return reportStatus(error);
    const reason = reasonOf(error) + (lacksReflection(error) ? "; name its schema with --proto or --protoset" : "");
    throw new Error(reason ? `${error.code}: ${reason}` : error.code);
  },
};

function describeServices(schema: Schema): string {
  return schema
    .list("services")
    .sort()
    .map((name) => `// ${name}\n${schema.toProto(name)}`)
    .join("\n");
}

function methodsOf(schema: Schema, name: string): string[] {
  const all = allMethods(schema).map(fullNameOf);
  const named = all.filter((full) => `.${full}`.endsWith(`.${name.replace("/", ".")}`));
  return named.length > 0 ? named : schema.service(name).methods.map(fullNameOf);
}

function templateType(schema: Schema, text: string, name = ""): Codec {
  if (text.startsWith("rpc ")) return schema.method(name).request;
  if (/^(export |local )?message /.test(text)) return schema.message(name);
  throw new UsageError("--msg-template needs the name of a message or a method");
}

function reportStatus(error: GrpcError): void {
  process.exitCode = exitCodeOf(error);
  for (const line of ["ERROR:", `  Code: ${statusNameOf(error)}`, `  Message: ${statusMessageOf(error)}`]) note(line);
  for (const { typeUrl, text } of error.details) {
    note(`  Detail: ${typeUrl}`);
    for (const line of text.split("\n").slice(0, -1)) note(`    ${line}`);
  }
}
