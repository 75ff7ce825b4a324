import type { Group } from "../core/command.ts";

export const barewire: Group = {
  commands: {
    explain: ["Show what each byte of a message means", () => import("./explain.ts")],
    decode: ["Turn bytes into text", () => import("./decode.ts")],
    encode: ["Turn text into bytes", () => import("./encode.ts")],
    field: ["Write one field", () => import("./field.ts")],
    frame: ["Put bytes into gRPC frames, or take them out", () => import("./frame.ts")],
    diff: ["Compare two messages", () => import("./diff.ts")],
    edit: ["Set, add or remove one field", () => import("./edit.ts")],
    vectors: ["Generate test vectors for a message type", () => import("./vectors.ts")],
    verify: ["Check test vectors, or test another implementation with them", () => import("./verify.ts")],
    infer: ["Guess a schema from sample messages", () => import("./infer.ts")],
    generate: ["Generate TypeScript from .proto files", () => import("../generate/generate.ts")],
    convert: ["Convert among binary, hex, base64, base58 and arrays", () => import("./convert.ts")],
    playground: ["Serve a web page for exploring bytes, with a course", () => import("./playground.ts")],
    ls: ["List a gRPC server's services or methods", () => import("../grpc/ls.ts")],
    describe: ["Show a gRPC service, method or type", () => import("../grpc/describe.ts")],
    call: ["Call a gRPC method", () => import("../grpc/call.ts")],
    ui: ["Serve a web page for calling a gRPC server", () => import("../ui/ui.ts")],
    as: ["Run a command line written for grpcurl, grpc_cli, protoc or pw", () => import("../compat/as.ts")],
    code: ["Call, simulate or proxy the API of Code, a payments app", () => import("../code/index.ts")],
  },
  examples: ["barewire explain 089601", "barewire field 2 string hi | barewire decode", "barewire diff --help"],
};
