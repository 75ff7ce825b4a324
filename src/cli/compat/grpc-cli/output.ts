import { appendFileSync, writeFileSync } from "node:fs";
import type { TaskValues } from "../../grpc/call-options.ts";
import { print } from "../../io/print.ts";
import { onFile } from "../../io/write-file.ts";

/** Writes to stdout or `--outfile`. An unwritable file fails at once. The first write truncates the file. */
export function openOutput({ outfile, append }: TaskValues): (data: string | Uint8Array) => void | Promise<void> {
  if (outfile === undefined) return print;
  onFile(outfile, () => appendFileSync(outfile, ""));
  let isAppending = append;
  return (data) => {
    onFile(outfile, () => writeFileSync(outfile, data, { flag: isAppending ? "a" : "w" }));
    isAppending = true;
  };
}
