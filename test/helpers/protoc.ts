// protoc as the judge, and the files that it and the conformance suite ship with.
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { parseProto, toText } from "barewire/schema";
import { CONFORMANCE_PROTOS } from "./conformance.js";

const PROTOC = resolve("node_modules/.bin/protoc");

export function filesIn(folder) {
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".proto"));
  return Object.fromEntries(names.map((name) => [name, readFileSync(join(folder, name), "utf8")]));
}

export const shipped = {
  ...filesIn("node_modules/protoc/include"),
  ...filesIn(CONFORMANCE_PROTOS),
};
export const own = filesIn("test/schema/protos");

/** Runs protoc in a folder of these files. What it writes to "out" comes back as `out`. */
export function protoc(files, args, input?) {
  const cwd = mkdtempSync(join(tmpdir(), "barewire-"));
  try {
    for (const [name, text] of Object.entries({ ...files, out: "" })) {
      mkdirSync(dirname(join(cwd, name)), { recursive: true });
      writeFileSync(join(cwd, name), text);
    }
    const { status, stdout, stderr } = spawnSync(PROTOC, ["--experimental_editions", ...args], {
      cwd,
      input,
      maxBuffer: 1e8,
    });
    return { ok: status === 0, stdout, stderr: `${stderr}`, out: readFileSync(join(cwd, "out")) };
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

export function descriptorSet(files, names = Object.keys(files)) {
  const { ok, stderr, out } = protoc(files, ["--include_imports", "-oout", ...names]);
  if (!ok) throw new Error(stderr);
  return out;
}

export const FileSet = parseProto('import "google/protobuf/descriptor.proto";').message("FileDescriptorSet");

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
