import { INT64_MODES } from "../../schema/codecs.ts";
import { printStandalone } from "../../schema/print/typescript/standalone.ts";
import { LANGUAGES, TARGETS } from "../../schema/print/typescript/targets.ts";
import { IMPORT_EXTENSIONS, printTree } from "../../schema/print/typescript/tree.ts";
import { defineCommand, UsageError } from "../core/command.ts";
import { note, print, warn } from "../io/print.ts";
import { SCHEMA_OPTIONS } from "../schema/load-type.ts";
import { readProtoFiles, readProtosets } from "../schema/read-files.ts";
import { checkTreeOptions } from "./options.ts";
import { findOrphans, findOtherTarget, findStale, writeModules } from "./output-folder.ts";
import { PRECOMPILED_MESSAGES } from "./precompiled.ts";

export const command = defineCommand({
  usage: "FILE.proto|FOLDER...",
  takes: [0, Number.POSITIVE_INFINITY],
  about: `Generates TypeScript codecs, types and service definitions from .proto files, without protoc. The code
needs no parser at run time. Imported types are included if they are used.

By default, prints a single module to stdout. With --out, writes one module for each .proto file.
With --protoset, each FILE names a file in the descriptor set; name none to generate them all.`,
  options: {
    out: { value: "DIR", help: "Write one module for each .proto file into DIR" },
    check: { help: "With --out: write nothing, and fail if a module is missing or out of date" },
    compiled: { help: "Print each type's own code, which is faster than message() and needs no eval" },
    target: {
      choices: TARGETS,
      value: "LANG",
      help: "The language (default ts). With --out, js also writes .d.ts files",
    },
    int64: { choices: INT64_MODES, value: "TYPE", help: "What 64-bit integers decode as (default bigint)" },
    "import-extension": {
      choices: IMPORT_EXTENSIONS,
      value: "EXT",
      help: "With --out: the file extension in imports (default js)",
    },
    "import-path": SCHEMA_OPTIONS["import-path"],
    protoset: SCHEMA_OPTIONS.protoset,
  },
  examples: ["barewire generate --out src/gen protos", "barewire generate -I protos shop/v1/order.proto > order.ts"],
  async run(paths, values) {
    const { out, check, target = "ts", protoset, int64 } = values;
    const { "import-extension": importExtension, "import-path": importPaths = [] } = values;
    if (out === "") throw new UsageError("--out needs a folder");
    if (!out && (check || importExtension)) {
      throw new UsageError(`--${check ? "check" : "import-extension"} needs --out`);
    }
    checkTreeOptions({ target, importExtension });
    const named = paths.length > 0 ? paths : undefined;
    if (!named && !protoset) throw new UsageError("expected a .proto file, a folder, or --protoset");
    const { schema, names } = protoset
      ? { schema: await readProtosets(protoset, {}, int64), names: named }
      : readProtoFiles(paths, importPaths, int64);
    const contents = schema.contents(names);
    const messages = values.compiled ? PRECOMPILED_MESSAGES : undefined;
    if (!out) return print(printStandalone(contents, LANGUAGES[target][0], messages));

    const modules = printTree(contents, { target, importExtension, messages });
    const orphans = protoset ? [] : findOrphans(out, modules, paths, importPaths);
    const leftovers = [...findOtherTarget(out, modules), ...orphans];
    if (!check) {
      writeModules(out, modules);
      for (const problem of leftovers) warn(problem);
      return;
    }
    const problems = [...findStale(out, modules), ...leftovers];
    for (const problem of problems) note(problem);
    if (problems.length > 0) throw new Error(`the code in ${out} is stale; run this command without --check`);
  },
});
