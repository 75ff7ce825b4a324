import { once } from "node:events";
import type { ToJsonOptions } from "../../formats/json/print.ts";
import { printable } from "../../support/printable.ts";

const BATCH_SIZE = 65_536;

/** Writes to stdout, and waits for it to drain if its buffer is full. */
export async function print(data: string | Uint8Array): Promise<void> {
  if (data.length > 0 && !process.stdout.write(data)) await once(process.stdout, "drain");
}

/** Prints the pieces in batches, with backpressure. If `pieces` throws, the earlier pieces are still printed. */
export async function printAll(pieces: Iterable<string>, separator = ""): Promise<void> {
  let batch = "";
  try {
    for (const piece of pieces) {
      batch += piece + separator;
      if (batch.length < BATCH_SIZE) continue;
      await print(batch);
      batch = "";
    }
  } finally {
    await print(batch);
  }
}

export function printLine(text: string): Promise<void> {
  return print(text === "" || text.endsWith("\n") ? text : `${text}\n`);
}

/** Returns one line of JSON that is safe for a terminal. The escapes that `printable` adds are valid JSON. */
export function jsonLine(value: unknown): string {
  return printable(JSON.stringify(value));
}

/** Prints one line to stderr. */
export function note(line: string): void {
  process.stderr.write(`${printable(line)}\n`);
}

export function warn(problem: string): void {
  note(`barewire: warning: ${problem}`);
}

type JsonFlags = { [Flag in "emit-defaults" | "proto-names" | "enum-numbers"]?: boolean };

/** How `decode` and `call` print ProtoJSON. */
export function jsonLayoutOf(flags: JsonFlags, indent = 2): ToJsonOptions {
  const { "emit-defaults": emitDefaults, "proto-names": protoNames, "enum-numbers": enumNumbers } = flags;
  const onUnknownFields = (): void => warn("JSON leaves out the unknown fields; --format text shows them");
  return { indent, emitDefaults, protoNames, enumNumbers, onUnknownFields };
}
