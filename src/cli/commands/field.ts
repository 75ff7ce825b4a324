import { encodeField, FIELD_TYPES } from "../../inspect/encode-field.ts";
import { MAX_FIELD_NUMBER } from "../../wire/tag.ts";
import { choose, readInteger, required } from "../core/args.ts";
import { defineCommand } from "../core/command.ts";
import { OUTPUT_OPTIONS, printBytes } from "../io/output.ts";
import { LIMIT_OPTIONS, readSource } from "../io/source.ts";

export const command = defineCommand({
  usage: "[NUMBER] TYPE [VALUE...]",
  takes: [1, Number.POSITIVE_INFINITY],
  about: `Writes one field. NUMBER is the field number (default: 1). Several numeric values are packed.
Without a VALUE, the bytes on stdin are the value, so you can nest messages with a pipe.

Types: ${FIELD_TYPES.join(", ")}`,
  options: {
    zero: { help: "Write the field even if its value is zero, false or empty" },
    ...OUTPUT_OPTIONS,
    ...LIMIT_OPTIONS,
  },
  examples: [
    "barewire field 4 sint32 3 -270 --out hex",
    "(barewire field fixed64 10 && barewire field 2 bool true) | barewire field 4 bytes --out hex",
  ],
  async run(args, values) {
    const [numberText, typeText, ...texts] = /^-?\d/.test(args[0]) ? args : ["1", ...args];
    const number = readInteger("the field's number", numberText, 1, MAX_FIELD_NUMBER) as number;
    const type = choose("type", required("TYPE", typeText), FIELD_TYPES);
    const items = texts.length > 0 ? texts : [await readSource("-", values)];
    await printBytes(encodeField(number, type, items, { zero: values.zero }), values.out);
  },
});
