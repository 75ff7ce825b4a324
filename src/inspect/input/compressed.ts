import type { Transform } from "node:stream";
import { decompress, nodeZlib } from "../../bytes/compression.ts";
import { unsnappy } from "../../bytes/snappy.ts";
import { collect } from "../../bytes/stream.ts";
import { concatBytes } from "../../bytes/view.ts";
import { InspectError, invalidInput } from "../error.ts";
import { type Budget, spend, tooLarge } from "./budget.ts";

export const COMPRESSIONS = ["gzip", "zlib", "zstd", "brotli", "snappy"] as const;
export type Compression = (typeof COMPRESSIONS)[number];

/** Formats that we know by their first bytes and cannot open, with a command that can. */
const CLOSED_FORMATS = [
  ["\xfd7zXZ\0", "xz", "xz -d"],
  ["BZh91AY&SY", "bzip2", "bzip2 -d"],
  ['\x04"M\x18', "LZ4", "lz4 -d"],
  ["PK\x03\x04", "a zip archive", "unzip -p"],
  ["\xff\x06\0\0sNaPpY", "snappy's framing format", "snzip -d"],
];

/** `magic` has a character for each byte. */
export function startsWith(bytes: Uint8Array, magic: string): boolean {
  return [...magic].every((character, index) => bytes[index] === character.charCodeAt(0));
}

/** The compressions that have a magic number. */
export function findCompression(bytes: Uint8Array): Compression | undefined {
  if (startsWith(bytes, "\x1f\x8b")) return "gzip";
  return startsWith(bytes, "\x28\xb5\x2f\xfd") ? "zstd" : undefined;
}

/** A zlib header names the method 8, and is a multiple of 31. Many messages begin so too. */
export function mayBeZlib(bytes: Uint8Array): boolean {
  return (bytes[0] & 0x8f) === 8 && (bytes[0] * 256 + bytes[1]) % 31 === 0;
}

export function refuseClosedFormat(bytes: Uint8Array): void {
  for (const [magic, name, command] of CLOSED_FORMATS) {
    if (startsWith(bytes, magic)) {
      throw invalidInput(`this is ${name}, which barewire cannot open; use ${command} first`);
    }
  }
}

export async function expand(bytes: Uint8Array, compression: Compression, budget: Budget): Promise<Uint8Array> {
  const plain = await expandUpTo(budget.maxBytes - budget.used, bytes, compression).catch((error) => {
    if (error instanceof InspectError) throw error;
    const name = compression === "zlib" ? "deflate" : compression;
    const limit = name === "gzip" && !nodeZlib() ? "; browsers and workers read one gzip member, with no padding" : "";
    throw invalidInput(`the ${name} data is broken or cut short, or other bytes follow it${limit}`);
  });
  if (!plain) throw tooLarge(budget);
  spend(budget, plain.length);
  return plain;
}

/** As `expand`, but undefined if the bytes turn out not to be in that compression. */
export function tryToExpand(bytes: Uint8Array, guess: Compression, budget: Budget): Promise<Uint8Array | undefined> {
  return expand(bytes, guess, budget).catch((error) => {
    if (error.code !== "invalid-input") throw error;
    return undefined;
  });
}

type Decompressor = Transform & { bytesWritten: number };

/** Undefined as soon as the result passes `maxBytes`. */
async function expandUpTo(maxBytes: number, bytes: Uint8Array, format: Compression): Promise<Uint8Array | undefined> {
  if (format === "snappy") return unsnappy(bytes, maxBytes);
  if (format === "gzip" || format === "zlib") {
    return decompress(bytes, format === "gzip" ? "gzip" : "deflate", maxBytes);
  }
  const zlib = nodeZlib() as Record<string, (() => Decompressor) | undefined> | undefined;
  const create = zlib?.[format === "zstd" ? "createZstdDecompress" : "createBrotliDecompress"];
  if (!create) {
    const advice = `use ${format} -d first, or the command on Node ${format === "zstd" ? "22.15" : "20.16"} or later`;
    throw invalidInput(`this is ${format}, which this platform cannot open; ${advice}`);
  }
  // A zstd file may have several frames, and a decompressor may stop after one.
  const parts: Uint8Array[] = [];
  let [rest, room] = [bytes, maxBytes];
  do {
    const decompressor = create().end(rest);
    const part = await collect(decompressor, room);
    if (!part) return undefined;
    parts.push(part);
    room -= part.length;
    rest = rest.subarray(decompressor.bytesWritten || rest.length);
  } while (format === "zstd" && findCompression(rest) === "zstd");
  if (rest.length > 0) throw new Error("other bytes follow the compressed data");
  return concatBytes(parts);
}
