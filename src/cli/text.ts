import { decodeText } from "../inspect/input/text.ts";
import { type Limits, mayBeData, readSource } from "./source.ts";

/** Text from a file or standard input, or the argument itself if it has a mark of a notation. */
export async function readText(source = "-", limits: Limits): Promise<string> {
  const isArgument = mayBeData(source) && /^$|^-?\d+$|:(?![\\/])|[{"`]/.test(source);
  return isArgument ? source : decodeText(await readSource(source, limits));
}
