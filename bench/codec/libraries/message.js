import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { schemaIn } from "./parsed.js";

/** The declarations that `barewire generate` prints, without their types. */
export async function load(folder) {
  const file = join(folder, "declarations.js");
  writeFileSync(
    file,
    schemaIn(folder)
      .toTypeScript()
      .replace(/type Infer, |^export type .*/gm, ""),
  );
  const codecs = await import(file);
  return (name) => codecs[name];
}
