// The one door through which every command takes bytes.
import { existsSync } from "node:fs";
import { dirname } from "node:path";
import { INPUT_FORMATS, openInput } from "../inspect/input/open.ts";
import { isMessage } from "../wire/scan.ts";
import type { Values } from "./command.ts";
import { note } from "./print.ts";
import { LIMIT_OPTIONS, maxBytesOf, mayBeData, nameOf, readSource } from "./source.ts";

/** Hex, a dump, an array, escapes, or base64 with a character that names seldom have. */
const PLAINLY_DATA = /^(0x|[\da-f\s:,])*$|^[\da-f]{7,}:?\s|^\s*\[|\\(x[\da-f]|[0-7])|^[\w+/\s-]+=+\s*$/i;

export const INPUT_OPTIONS = {
  in: { value: "FORMAT", help: "The input's form (detected)", choices: INPUT_FORMATS },
  ...LIMIT_OPTIONS,
} as const;

type InputValues = Values<typeof INPUT_OPTIONS>;

/** The messages in a file, an argument or standard input: several if it is a stream. */
export async function readMessages(
  source = "-",
  values: InputValues,
  expect: "message" | "bytes" = "message",
): Promise<Uint8Array[]> {
  const isArgument = mayBeData(source) && values.in !== "binary" && (values.in !== undefined || (await isData(source)));
  const data = isArgument ? source : await readSource(source, values);
  const { messages, detected } = await openInput(data, { format: values.in, maxBytes: maxBytesOf(values), expect });
  if (detected.length > 0) note(`${isArgument ? "argument" : nameOf(source)}: read as ${detected.join(", ")}`);
  return messages;
}

export async function readMessage(source = "-", values: InputValues, expect?: "bytes"): Promise<Uint8Array> {
  const messages = await readMessages(source, values, expect);
  if (messages.length === 1) return messages[0];
  throw new Error(`${nameOf(source)} holds ${messages.length} messages, and this command takes one`);
}

/** Reads a text form, but opens no wrapper unasked. */
export function readBytes(source: string | undefined, values: InputValues): Promise<Uint8Array> {
  return readMessage(source, values, "bytes");
}

/** Most names are also base64, so that reading needs a capital where words have none, and a valid message. */
async function isData(argument: string): Promise<boolean> {
  if (PLAINLY_DATA.test(argument)) return true;
  if (!/^[^./].*[A-Z]/s.test(argument) || (argument.includes("/") && existsSync(dirname(argument)))) return false;
  try {
    const { messages, detected } = await openInput(argument);
    return detected.some((step) => step.includes("base64")) && messages.every((bytes) => isMessage(bytes));
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "too-large";
  }
}
