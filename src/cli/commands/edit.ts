import { type Change, edit } from "../../inspect/edit/edit.ts";
import { choose, required } from "../core/args.ts";
import { defineCommand, UsageError } from "../core/command.ts";
import { INPUT_HELP, INPUT_OPTIONS, readMessage } from "../io/input.ts";
import { OUTPUT_OPTIONS, printBytes } from "../io/output.ts";
import { loadType, TYPE_OPTIONS } from "../schema/load-type.ts";
import { evenIfPartial } from "../schema/notation.ts";

export const command = defineCommand({
  usage: "set|add PATH VALUE [INPUT], or remove PATH [INPUT]",
  takes: [2, 4],
  about: `Prints the message with one field changed. Other fields keep their bytes, and enclosing lengths are updated.
PATH is field numbers joined by dots, such as 1.2. With a type, it can also use field names.
An index selects one occurrence of a field: 1[2].3 is field 3 inside the third occurrence of field 1.
${INPUT_HELP}`,
  options: {
    as: { value: "TYPE", help: "The value's type, such as sint32 or string" },
    ...TYPE_OPTIONS,
    ...INPUT_OPTIONS,
    ...OUTPUT_OPTIONS,
  },
  examples: [
    "barewire edit set 1.2 -5 --as sint32 0a021003 --out hex",
    "barewire edit add 2 hi --as string 089601 --out hex",
    "barewire edit remove exists --type code.GetStatusResponse 08011001 --out hex",
  ],
  async run([word, path, ...rest], values) {
    const action = choose("action", word, ["set", "add", "remove"]);
    const change =
      action === "remove" ? { remove: true } : { [action]: required("VALUE", rest.shift()), type: values.as };
    if (action === "remove" && (rest.length > 1 || values.as)) {
      throw new UsageError("remove takes no value and no --as");
    }
    const type = await loadType(values);
    const input = await readMessage(rest[0], values);
    const edited = evenIfPartial(({ allowPartial }) => edit(input, path, change as Change, { type, allowPartial }));
    await printBytes(edited, values.out);
  },
});
