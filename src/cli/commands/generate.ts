import { defineCommand, UsageError } from "../command.ts";
import { print } from "../print.ts";
import { readProtoFiles, readProtosets } from "../schema-files.ts";
import { SCHEMA_OPTIONS } from "../type.ts";

export const command = defineCommand({
  usage: "FILE.proto...",
  takes: [0, Number.POSITIVE_INFINITY],
  about: `Prints message() declarations for the files' types and services, and for the types that they use.
They give static types, and need no parser at run time. With --protoset, each FILE is a name in the set.`,
  options: { "import-path": SCHEMA_OPTIONS["import-path"], protoset: SCHEMA_OPTIONS.protoset },
  examples: ["barewire generate -I protos shop/v1/order.proto > order.ts"],
  async run(files, { protoset, "import-path": importPaths }) {
    if (protoset) return print((await readProtosets(protoset)).toTypeScript(files.length > 0 ? files : undefined));
    if (files.length === 0) throw new UsageError("expected a .proto file, or --protoset");
    const { schema, names } = readProtoFiles(files, importPaths);
    await print(schema.toTypeScript(names));
  },
});
