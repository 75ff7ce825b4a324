// `generate --out` as a plugin for protoc and buf. They write a request to stdin and read the response from stdout.

import { field, optional, repeated } from "../../codec/declare.ts";
import type { InferInit } from "../../codec/infer.ts";
import { message } from "../../codec/message.ts";
import { INT64_MODES } from "../../schema/codecs.ts";
import { EDITION_2024, PROTO2 } from "../../schema/descriptor.ts";
import { type Int64Options, loadDescriptorSet } from "../../schema/load.ts";
import { TARGETS } from "../../schema/print/typescript/targets.ts";
import { IMPORT_EXTENSIONS, printTree, type TreeOptions } from "../../schema/print/typescript/tree.ts";
import { choose } from "../core/args.ts";
import { checkTreeOptions } from "./options.ts";
import { PRECOMPILED_MESSAGES } from "./precompiled.ts";

// The parts of google/protobuf/compiler/plugin.proto that are needed. The descriptors are passed on as bytes.
const Request = message("CodeGeneratorRequest", {
  fileToGenerate: repeated(1, "string"),
  parameter: field(2, "string"),
  protoFile: repeated(15, "bytes"),
});
const Response = message("CodeGeneratorResponse", {
  error: optional(1, "string"),
  supportedFeatures: field(2, "uint64"),
  minimumEdition: field(3, "int32"),
  maximumEdition: field(4, "int32"),
  file: repeated(15, message("File", { name: field(1, "string"), content: field(15, "string") })),
});
const FileSet = message("FileDescriptorSet", { file: repeated(1, "bytes") });

const [PROTO3_OPTIONAL, SUPPORTS_EDITIONS] = [1, 2];
const SUPPORTED = {
  supportedFeatures: PROTO3_OPTIONAL | SUPPORTS_EDITIONS,
  minimumEdition: PROTO2,
  maximumEdition: EDITION_2024,
};

/** Throws if the bytes are not a valid request. Other failures go into the response, for the compiler to report. */
export function respond(request: Uint8Array): Uint8Array {
  const { fileToGenerate, parameter, protoFile } = Request.decode(request);
  const response: InferInit<typeof Response> = { ...SUPPORTED };
  try {
    const { int64, ...options } = readParameter(parameter);
    const schema = loadDescriptorSet(FileSet.encode({ file: protoFile }), { int64 });
    const modules = printTree(schema.contents(fileToGenerate), options);
    response.file = Array.from(modules, ([name, content]) => ({ name, content }));
  } catch (error) {
    response.error = (error as Error).message;
  }
  return Response.encode(response);
}

function readParameter(parameter: string): TreeOptions & Int64Options {
  const options: TreeOptions & Int64Options = {};
  for (const option of parameter.split(",").filter(Boolean)) {
    const [name, value = ""] = option.split("=");
    choose("option", name, ["compiled", "import_extension", "target", "int64"]);
    if (name === "compiled") {
      options.messages = choose(name, value, ["true", "false"]) === "true" ? PRECOMPILED_MESSAGES : undefined;
    } else if (name === "target") {
      options.target = choose(name, value, TARGETS);
    } else if (name === "int64") {
      options.int64 = choose(name, value, INT64_MODES);
    } else {
      options.importExtension = choose(name, value, IMPORT_EXTENSIONS);
    }
  }
  checkTreeOptions(options);
  return options;
}
