import type { Codec } from "../../codec/types.ts";
import type { Schema } from "../../schema/schema.ts";
import { defineCommand, UsageError } from "../command.ts";
import { print, printLine } from "../print.ts";
import { withAdvice } from "./failure.ts";
import { describeServices } from "./ls.ts";
import { SERVER_OPTIONS, type ServerValues, schemaFor, sourceOf } from "./server.ts";
import { templateOf } from "./template.ts";

export const command = defineCommand({
  usage: "[ADDRESS] [SYMBOL]",
  takes: [0, 2],
  about:
    "Prints a service, method or type as .proto text, or all services. With --proto or --protoset it needs no ADDRESS.",
  options: {
    "msg-template": { help: "Also print JSON to fill in, for a message or a method's request" },
    ...SERVER_OPTIONS,
  },
  oneDash: true,
  examples: [
    "barewire describe --plaintext 127.0.0.1:50051 Orders/Get --msg-template",
    "barewire describe --proto shop.proto Order",
  ],
  run: withAdvice(async (args: string[], values: ServerValues & { "msg-template"?: boolean }) => {
    const { source, name } = await sourceOf(args, values);
    const schema = await schemaFor(source, name, values);
    const text = name === undefined ? describeServices(schema) : schema.toProto(name);
    if (!values["msg-template"]) return print(text);
    await printLine(`${text}\nMessage template:\n${templateOf(templateType(schema, text, name))}`);
  }),
});

function templateType(schema: Schema, text: string, name = ""): Codec {
  if (text.startsWith("rpc ")) return schema.method(name).request;
  if (/^(export |local )?message /.test(text)) return schema.message(name);
  throw new UsageError("--msg-template needs the name of a message or a method");
}
