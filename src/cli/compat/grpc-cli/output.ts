import { appendFileSync, writeFileSync } from "node:fs";
import type { StyleValues } from "../../grpc/call-options.ts";
import { print } from "../../io/print.ts";
import { fileError } from "../../io/source.ts";

export type Write = (data: string | Uint8Array) => void | Promise<void>;

/** Writes to stdout or `--outfile`. An unwritable file fails at once. The first write truncates the file. */
export function openOutput({ outfile, append }: StyleValues): Write {
  if (outfile === undefined) return print;
  const write = (how: typeof appendFileSync, data: string | Uint8Array): void => {
    try {
      how(outfile, data);
    } catch (error) {
      throw fileError(outfile, error as NodeJS.ErrnoException);
    }
  };
  write(appendFileSync, "");
  let isAppending = append;
  return (data) => {
    write(isAppending ? appendFileSync : writeFileSync, data);
    isAppending = true;
  };
}
