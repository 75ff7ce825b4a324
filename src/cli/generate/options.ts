import type { TreeOptions } from "../../schema/print/typescript/tree.ts";
import { UsageError } from "../core/command.ts";

/** Refuses the options that cannot work together, for the command and for the plugin. */
export function checkTreeOptions({ target, importExtension }: TreeOptions): void {
  if (target === "js" && importExtension === "ts") {
    throw new UsageError("the target js writes no .ts files, so the import extension must be js or none");
  }
}
