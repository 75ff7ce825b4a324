// Reads the source that an argument names: a file, or standard input.
import { createReadStream, existsSync, readFileSync, statSync } from "node:fs";
import { collect } from "../../bytes/stream.ts";
import { toBytes } from "../../bytes/view.ts";
import { MAX_INPUT_BYTES } from "../../inspect/input/budget.ts";
import { fileProblem } from "../../node/file-problem.ts";
import { BarewireError } from "../../support/error.ts";
import { readInteger } from "../core/args.ts";
import { UsageError, type Values } from "../core/command.ts";
import { note } from "./print.ts";

export const LIMIT_OPTIONS = {
  "max-bytes": { value: "N", help: "The maximum input size in bytes, also after decompression (default: 256 MiB)" },
} as const;

export type Limits = Values<typeof LIMIT_OPTIONS>;

let stdinIsTaken = false;

export function maxBytesOf(limits: Limits): number {
  return readInteger("--max-bytes", limits["max-bytes"]) ?? MAX_INPUT_BYTES;
}

export function nameOf(source: string): string {
  if (source === "-") return "standard input";
  return source.length > 200 ? `${source.slice(0, 40)}…` : source;
}

/** Whether an argument could be the data itself: no such file exists, and it does not end in a file extension. */
export function mayBeData(source: string): boolean {
  return source !== "-" && !existsSync(source) && !/\.[a-z]\w{0,9}$/i.test(source);
}

/** Reads a whole file, or stdin for "-". Without `limits`, the default size limit applies and no flag can raise it. */
export async function readSource(source: string, limits?: Limits, name = nameOf(source)): Promise<Uint8Array> {
  const maxBytes = maxBytesOf(limits ?? {});
  const reading = source === "-" ? collect(takeStdin(), maxBytes) : readFile(source, maxBytes);
  const bytes = await reading.catch((error) => {
    throw fileError(name, error);
  });
  if (bytes) return bytes;
  const limit = limits && { option: "maxBytes", value: maxBytes };
  throw new BarewireError("too-large", `${name} is over the limit of ${maxBytes} bytes`, { limit });
}

export async function readIfGiven(path: string | undefined): Promise<Uint8Array | undefined> {
  return path === undefined ? undefined : readSource(path);
}

/** A file of known size is read straight into one buffer, which saves a copy. A pipe or a device is streamed. */
async function readFile(path: string, maxBytes: number): Promise<Uint8Array | undefined> {
  const stats = statSync(path);
  const fitsOneRead = stats.isFile() && stats.size > 0 && stats.size <= Math.min(maxBytes, MAX_INPUT_BYTES);
  if (fitsOneRead) return toBytes(readFileSync(path));
  return collect(createReadStream(path, { highWaterMark: 1 << 20 }), maxBytes);
}

export function fileError(name: string, error: NodeJS.ErrnoException): Error {
  return new Error(`${name}: ${fileProblem(error)}`);
}

export function takeStdin(): NodeJS.ReadStream {
  if (stdinIsTaken) throw new UsageError("standard input can be read only once");
  stdinIsTaken = true;
  if (process.stdin.isTTY) note("reading standard input; end it with Ctrl-D");
  return process.stdin;
}
