// Runs each library's own generator. A program imports the result as "generated/NAME".
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseProto } from "barewire/schema";
import { install } from "../../test/helpers/install.js";
import { protoc, sourcesIn } from "./files.js";

const PEERS = install("bench/peers");
const run = (script, ...args) => execFileSync(process.execPath, [script, ...args]);

/** Exact values, and nothing but the binary format. */
const TS_PROTO_OPTIONS = [
  "forceLong=bigint",
  "unknownFields=true",
  "useMapType=true",
  "noDefaultsForOptionals=true",
  "outputJsonMethods=false",
  "outputPartialMethods=false",
];

/** Only encode and decode. */
const PBJS_OPTIONS = ["create", "verify", "convert", "delimited", "typeurl", "service", "comments"].map(
  (part) => `--no-${part}`,
);

const GENERATORS = {
  declarations(out, folder, files) {
    writeFileSync(join(out, "all.ts"), parseProto(sourcesIn(folder, files)).toTypeScript());
  },
  precompiled(out, folder, files) {
    run("dist/cli/barewire.cjs", "generate", "--compiled", "--target", "js", "--out", out, "-I", folder, ...files);
  },
  protobufjs(out, folder, files) {
    const paths = files.map((name) => join(folder, name));
    const options = ["--target", "static-module", "--wrap", "es6", ...PBJS_OPTIONS];
    writeFileSync(join(out, "all.js"), run(join(PEERS, ".bin/pbjs"), ...options, ...paths));
  },
  pbf(out, folder, files) {
    for (const name of files) writeFileSync(join(out, `${name}.js`), run(join(PEERS, ".bin/pbf"), join(folder, name)));
  },
  "ts-proto"(out, folder, files) {
    const plugin = `--plugin=${join(PEERS, ".bin/protoc-gen-ts_proto")}`;
    protoc(plugin, `--ts_proto_out=${out}`, `--ts_proto_opt=${TS_PROTO_OPTIONS}`, `-I${folder}`, ...files);
  },
};

/** Generates what `program` imports, from these .proto files in `folder`. */
export function generate(program, folder, files) {
  for (const [name, generator] of Object.entries(GENERATORS)) {
    const out = join(folder, name);
    if (!program.includes(`"generated/${name}"`) || existsSync(out)) continue;
    mkdirSync(out);
    generator(out, folder, files);
    const modules = readdirSync(out).filter((file) => !file.endsWith(".d.ts"));
    writeFileSync(join(out, "index.js"), modules.map((file) => `export * from "./${file}";\n`).join(""));
  }
}

/** For esbuild. A plain import could find the older protobufjs that grpc-js brings. */
export function aliasesFor(folder) {
  return { generated: folder, protobufjs: join(PEERS, "protobufjs"), pbf: join(PEERS, "pbf/index.js") };
}
