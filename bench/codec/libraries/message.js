import { join } from "node:path";

/** The declarations that `barewire generate` prints, without their types. */
export async function load(folder) {
  const codecs = await import(join(folder, "declarations.js"));
  return (name) => codecs[name];
}
