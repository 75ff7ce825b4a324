// Each library runs as one bundle with its generated code and the inputs, as workerd has no files.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { SERVE_REQUESTS } from "../workerd.js";
import { PROTO_FILES, sourcesIn } from "./files.js";
import { aliasesFor, generate } from "./generate.js";

const SERVE_LINES = 'import { serveTurns } from "./bench/serve.js"; await serveTurns(rows);';

/** Writes the module "generated/inputs.js", from the files of `writeInputs`. */
export function embedInputs(folder, names) {
  const read = (name, encoding) => JSON.stringify(readFileSync(join(folder, name), encoding));
  const bytes = (name) => `Uint8Array.from(atob(${read(name, "base64")}), (byte) => byte.charCodeAt(0))`;
  const workloads = names.map(
    (name) => `${name}: { bytes: ${bytes(`${name}.bin`)}, json: ${read(`${name}.json`, "utf8")} }`,
  );
  writeFileSync(
    join(folder, "inputs.js"),
    `export const sources = ${JSON.stringify(sourcesIn(folder))};
    export const descriptors = ${bytes("schema.binpb")};
    export const workloads = { ${workloads} };`,
  );
}

/** The text of a library's bundle, for workerd or else for a process. */
export function bundleLibrary(library, folder, isForWorkerd) {
  const path = `./bench/codec/libraries/${library}.js`;
  generate(readFileSync(path, "utf8"), folder, PROTO_FILES);
  const contents = `import { codecFor } from "${path}";
    import { rowsFor } from "./bench/codec/rows.js";
    const rows = rowsFor(codecFor);
    ${isForWorkerd ? SERVE_REQUESTS : SERVE_LINES}`;
  const platform = isForWorkerd ? "browser" : "node";
  const options = { bundle: true, format: "esm", write: false, logLevel: "error", platform, alias: aliasesFor(folder) };
  return buildSync({ ...options, stdin: { contents, resolveDir: "." } }).outputFiles[0].text;
}
