// `decode` and `encode` with --like-protoc.
import { protocDecode, protocEncode } from "../../../formats/protoc/convert.ts";
import { UsageError, type Values } from "../../core/command.ts";
import { type OUTPUT_OPTIONS, printBytes } from "../../io/output.ts";
import { print, warn } from "../../io/print.ts";
import { LIMIT_OPTIONS, readSource } from "../../io/source.ts";
import { ENCODE_OPTIONS, LIKE_PROTOC_OPTIONS, TYPE_OPTIONS } from "../../schema/load-type.ts";
import { loadProtocType } from "./load-type.ts";

const OPTIONS = { ...TYPE_OPTIONS, ...ENCODE_OPTIONS, ...LIKE_PROTOC_OPTIONS, ...LIMIT_OPTIONS };

type ProtocValues = Values<typeof OPTIONS & typeof OUTPUT_OPTIONS>;

export async function decodeLikeProtoc(source = "-", values: ProtocValues): Promise<void> {
  checkOptions(values);
  const type = await loadProtocType(values);
  for (const piece of protocDecode(type, await readSource(source, values), warn)) await print(piece);
}

export async function encodeLikeProtoc(source = "-", values: ProtocValues): Promise<void> {
  checkOptions(values);
  const type = await loadProtocType(values);
  const text = await readSource(source, values);
  await printBytes(protocEncode(type, text, Boolean(values.deterministic), warn), values.out);
}

function checkOptions(values: ProtocValues): void {
  const other = Object.keys(values).find((name) => !(name in OPTIONS) && name !== "out");
  if (other) throw new UsageError(`--${other} does not go with --like-protoc`);
}
