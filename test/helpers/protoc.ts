// protoc as the judge, and the files that it and the conformance suite ship with.

import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { toText } from "barewire/schema";
import { CONFORMANCE_PROTOS } from "./conformance.js";
import { FileSet, filesIn } from "./protos.ts";
import { temporaryFolder } from "./temporary.js";

const { executable } = JSON.parse(readFileSync("node_modules/protoc/assets.json", "utf8")).find(
  ({ arch, platform }) => arch === process.arch && platform === process.platform,
);

/** The program itself, which starts ten times as fast as the package's script around it. */
export const PROTOC = resolve("node_modules/protoc/bin", executable);

export const shipped = { ...filesIn("node_modules/protoc/include"), ...filesIn(CONFORMANCE_PROTOS) };

/** Runs protoc in a folder of these files. What it writes to "out" comes back as `out`. */
export function protoc(files, args, input?) {
  const cwd = temporaryFolder({ ...files, out: "" });
  const { error, status, stdout, stderr } = spawnSync(PROTOC, ["--experimental_editions", ...args], {
    cwd,
    input,
    maxBuffer: 1e8,
  });
  // A protoc that did not run to its end must not pass for one that refused its input.
  if (status === null) throw error ?? new Error(`protoc was killed: ${stderr}`);
  return { ok: status === 0, stdout, stderr: `${stderr}`, out: readFileSync(join(cwd, "out")) };
}

/** What protoc prints. This throws if it refuses. */
export function protocOutput(files, args, input?) {
  const { ok, stdout, stderr } = protoc(files, args, input);
  if (!ok) throw new Error(stderr);
  return `${stdout}`;
}

export function descriptorSet(files, names = Object.keys(files)) {
  const { ok, stderr, out } = protoc(files, ["--include_imports", "-oout", ...names]);
  if (!ok) throw new Error(stderr);
  return out;
}

/** A large real message: descriptor.proto with all its comments. */
export function largeDescriptorSet() {
  return new Uint8Array(descriptorSet({}, ["--include_source_info", "google/protobuf/descriptor.proto"]));
}

/** Each file of a set as text, without custom options: protoc has them as unknown fields, and we uninterpreted. */
export function comparable(set) {
  const strip = (value) => {
    delete value.$unknown;
    delete value.uninterpretedOption;
    for (const [key, inner] of Object.entries(value)) {
      if (typeof inner !== "object" || inner instanceof Uint8Array) continue;
      strip(inner);
      if (/^(options|features)$/.test(key) && Object.values(inner).every((item) => item?.length === 0 && item !== "")) {
        delete value[key];
      }
    }
    return value;
  };
  return Object.fromEntries(
    FileSet.decode(set).file.map((file) => [file.name, toText(FileSet, { file: [strip(file)] })]),
  );
}
