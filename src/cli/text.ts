import { textChunks } from "../bytes/find-text.ts";
import { decodeFile, encodingError } from "../inspect/input/text.ts";
import { type Limits, mayBeData, nameOf, readSource, takeStdin } from "./source.ts";

/** Text from a file or standard input, or the argument itself if it has a mark of a notation. */
export async function readText(source = "-", limits: Limits): Promise<string> {
  const isArgument = mayBeData(source) && /^$|^-?\d+$|:(?![\\/])|[{"`]/.test(source);
  return isArgument ? source : readTextFile(source, limits);
}

/** The text of a file, or of standard input for "-". Errors call it `name`. */
export async function readTextFile(source: string, limits?: Limits, name = nameOf(source)): Promise<string> {
  return decodeFile(await readSource(source, limits, name), name);
}

/** The text of standard input, as it arrives. */
export function stdinText(): AsyncIterable<string> {
  return textChunks(takeStdin(), (line) => encodingError(nameOf("-"), line));
}
