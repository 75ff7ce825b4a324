import { textChunks } from "../../bytes/find-text.ts";
import { decodeFile, encodingError } from "../../inspect/input/text.ts";
import { type Limits, mayBeData, nameOf, readSource, takeStdin } from "./source.ts";

/** Reads text from a file or stdin. An argument that looks like a notation, such as `1: 150`, is itself the text. */
export async function readText(source = "-", limits: Limits): Promise<string> {
  const isArgument = mayBeData(source) && /^$|^-?\d+$|:(?![\\/])|[{"`]/.test(source);
  return isArgument ? source : readTextFile(source, limits);
}

/** Reads the text of a file, or of stdin for "-". Errors refer to the source as `name`. */
export async function readTextFile(source: string, limits?: Limits, name = nameOf(source)): Promise<string> {
  return decodeFile(await readSource(source, limits, name), name);
}

/** Yields the text of stdin as it arrives. */
export function stdinText(): AsyncIterable<string> {
  return textChunks(takeStdin(), (line) => encodingError(nameOf("-"), line));
}
