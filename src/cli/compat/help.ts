import { helpText, optionRows, table } from "../core/help.ts";
import type { Tool } from "./tool.ts";

export function helpForTool(name: string, { usage, about, syntax, flags, refused = {}, examples }: Tool): string {
  const ownRows = [
    ["--show", "As the first argument: print the equivalent barewire command instead of running it"],
    ["-h, --help", "Show this help"],
  ];
  const sections = [
    `Usage: ${name} ${usage}`,
    about,
    table("Flags", [...optionRows(flags, syntax.dashes), ...ownRows]),
  ];
  const refusedRows = Object.entries(refused).map(([flag, reason]) => [
    (flag.length === 1 ? "-" : syntax.dashes) + flag,
    reason,
  ]);
  if (refusedRows.length > 0) sections.push(table("Refused", refusedRows));
  return helpText(sections, examples);
}
