import { listServices } from "../../grpc/reflection.ts";
import type { Schema } from "../../schema/schema.ts";
import type { ServiceMethod } from "../../schema/service.ts";
import { printable } from "../../support/printable.ts";
import { defineCommand } from "../command.ts";
import { print, printAll } from "../print.ts";
import { withAdvice } from "./failure.ts";
import { reflectionOptions, SERVER_OPTIONS, type ServerValues, schemaFor, sourceOf } from "./server.ts";

export const command = defineCommand({
  usage: "[ADDRESS] [SERVICE[.METHOD]]",
  takes: [0, 2],
  about: "Lists a gRPC server's services, or one service's methods. With --proto or --protoset it needs no ADDRESS.",
  options: { long: { short: "l", help: "Show each method's types" }, ...SERVER_OPTIONS },
  oneDash: true,
  examples: ["barewire ls --plaintext 127.0.0.1:50051", "barewire ls -l api.example.com:443 shop.v1.Orders"],
  run: withAdvice(async (args: string[], values: ServerValues & { long?: boolean }) => {
    const { source, name } = await sourceOf(args, values);
    if (name === undefined && !values.long) {
      const names =
        "call" in source ? await listServices(source, reflectionOptions(values)) : source.list("services").sort();
      return printAll(names.map(printable), "\n");
    }
    const schema = await schemaFor(source, name, values);
    if (name === undefined) return print(describeServices(schema));
    const methods = methodsOf(schema, name);
    await (values.long ? print(schema.toProto(name)) : printAll(methods, "\n"));
  }),
});

export function describeServices(schema: Schema): string {
  return schema
    .list("services")
    .sort()
    .map((name) => `// ${name}\n${schema.toProto(name)}`)
    .join("\n");
}

function methodsOf(schema: Schema, name: string): string[] {
  const all = schema.list("services").flatMap((service) => schema.service(service).methods);
  const fullNames = (methods: readonly ServiceMethod[]): string[] =>
    methods.map(({ service, method }) => `${service}.${method}`);
  const named = fullNames(all).filter((full) => `.${full}`.endsWith(`.${name.replace("/", ".")}`));
  return named.length > 0 ? named : fullNames(schema.service(name).methods);
}
