import { delimiter } from "node:path";
import { UsageError } from "../../core/command.ts";
import { readTextFile } from "../../io/read-text.ts";
import { type FlagSyntax, splitAtEquals } from "../flag-syntax.ts";
import { defineTool } from "../tool.ts";

/** After one dash, a name is one letter and the rest of the word is its value. `@FILE` has an argument on each line. */
const SYNTAX: FlagSyntax = {
  dashes: "--",
  split(word) {
    const [, name, value] = /^-([^-])(.+)?$/s.exec(word) ?? [];
    return name === undefined ? splitAtEquals(word) : { dashes: "-", name, value };
  },
  refusesFlagAsValue: true,
  refusesRepeats: true,
  async expand(words) {
    const expanded: string[][] = [];
    for (const word of words) {
      if (word.startsWith("@")) expanded.push((await readTextFile(word.slice(1))).match(/^.*(?=\n)|^.+/gm) ?? []);
      else expanded.push([word]);
    }
    return expanded.flat();
  },
};

const GENERATES = "this command generates no code; barewire generate writes TypeScript";
const DESCRIBES = "this command does not write descriptor sets";
const CHECKS = "this command does not check files against such rules";

export const tool = defineTool({
  usage: "--decode_raw, or --decode=TYPE|--encode=TYPE [FLAG...] [FILE.proto...]",
  about: `Converts stdin from binary to text format, or back, as protoc does. TYPE is a message's full name.
@FILE reads more arguments from a file, one per line. The exit code is 1 for any failure.`,
  syntax: SYNTAX,
  flags: {
    decode_raw: { help: "Decode a message without a schema, and print its fields by number" },
    decode: { value: "TYPE", help: "Decode a binary message of this type, and print it in text format" },
    encode: { value: "TYPE", help: "Read a message of this type in text format, and write it in binary" },
    deterministic_output: { help: "With --encode: write maps in key order" },
    proto_path: {
      value: "DIRS",
      short: "I",
      multiple: true,
      help: `Where to look for files: DIR or PREFIX=DIR, separated by "${delimiter}"; repeatable (default: .)`,
    },
    descriptor_set_in: { value: "FILES", help: `Descriptor sets that hold the schema, separated by "${delimiter}"` },
    experimental_allow_proto3_optional: { help: "Has no effect: optional fields are always allowed, as in protoc" },
    experimental_editions: { help: "Has no effect: editions are always allowed, as in protoc" },
  },
  refused: {
    o: DESCRIBES,
    descriptor_set_out: DESCRIBES,
    include_imports: DESCRIBES,
    include_source_info: DESCRIBES,
    retain_options: DESCRIBES,
    dependency_out: "this command does not write dependency files for make",
    "*_out": GENERATES,
    "*_opt": GENERATES,
    "*_prefix": GENERATES,
    plugin: GENERATES,
    enable_codegen_trace: GENERATES,
    unsafe_allow_out_dir_escape: GENERATES,
    direct_dependencies: CHECKS,
    direct_dependencies_violation_msg: CHECKS,
    option_dependencies: CHECKS,
    option_dependencies_violation_msg: CHECKS,
    disallow_services: CHECKS,
    print_free_field_numbers: "this command only converts messages",
    error_format: "barewire has its own error format",
    fatal_warnings: "barewire does not give all of protoc's warnings",
    notices: "this is not protoc, and has none of its code",
    version: "this is not protoc; use barewire --version",
  },
  examples: [
    "barewire field int 150 | barewire as protoc --decode_raw",
    "echo 'id: 7' | barewire as protoc -I protos --encode=shop.v1.Order shop/v1/order.proto > order.bin",
    "barewire as protoc --descriptor_set_in=shop.binpb --decode=shop.v1.Order < order.bin",
  ],
  translate(files, { decode_raw, decode, encode, deterministic_output, proto_path = [], descriptor_set_in }) {
    if ([decode_raw, decode, encode].filter((mode) => mode !== undefined).length !== 1) {
      throw new UsageError("give one of --decode_raw, --decode and --encode");
    }
    if (deterministic_output && encode === undefined) throw new UsageError("--deterministic_output needs --encode");
    if (descriptor_set_in === "") throw new UsageError("--descriptor_set_in needs a file");
    const sets = listOf(descriptor_set_in ?? "");
    const hasSchema = files.length > 0 || sets.length > 0;
    if (decode_raw) {
      if (hasSchema) throw new UsageError("--decode_raw takes no .proto file and no descriptor set");
      return { command: "decode", options: { in: "binary" } };
    }
    if (!hasSchema) throw new UsageError("name a .proto file, or give --descriptor_set_in");
    return {
      command: encode === undefined ? "decode" : "encode",
      options: {
        "like-protoc": true,
        "import-path": proto_path.flatMap(listOf),
        proto: files,
        protoset: sets,
        type: encode ?? decode,
        deterministic: deterministic_output,
        out: encode !== undefined && "binary",
      },
    };
  },
  exitCode: () => 1,
});

function listOf(text: string): string[] {
  return text.split(delimiter).filter((part) => part !== "");
}
