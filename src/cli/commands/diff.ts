import { diff } from "../../inspect/diff/diff.ts";
import { formatDiff } from "../../inspect/diff/report.ts";
import { defineCommand } from "../core/command.ts";
import { INPUT_OPTIONS, readMessage } from "../io/input.ts";
import { jsonLine, printLine } from "../io/print.ts";
import { loadType, TYPE_OPTIONS } from "../schema/load-type.ts";

export const command = defineCommand({
  usage: "A B",
  takes: [2, 2],
  about: `Shows which fields differ between two messages, and whether the messages still mean the same.
The exit code is 0 only if their bytes are identical.
A and B are each a file name, the data itself, or "-" for stdin.`,
  options: { ...TYPE_OPTIONS, json: { help: "Print the verdict and the differences as JSON" }, ...INPUT_OPTIONS },
  examples: ["barewire diff 08011002 10020801", "barewire diff --type code.GetStatusResponse 0801 08011000"],
  async run([a, b], values) {
    const type = await loadType(values);
    const result = diff(await readMessage(a, values), await readMessage(b, values), type);
    if (result.verdict !== "same-bytes") process.exitCode = 1;
    await printLine(values.json ? jsonLine(result) : formatDiff(result));
  },
});
