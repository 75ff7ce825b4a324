import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { transformSync } from "esbuild";
import { schemaIn } from "./parsed.js";

/** The declarations that `barewire generate` prints, without their types. */
export async function load(folder) {
  const file = join(folder, "declarations.js");
  writeFileSync(file, transformSync(schemaIn(folder).toTypeScript(), { loader: "ts" }).code);
  const codecs = await import(file);
  return (name) => codecs[name];
}
