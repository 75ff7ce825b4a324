import type { Command, Group, Options } from "./command.ts";

export function helpFor(name: string, target: Command | Group): string {
  const sections = "run" in target ? commandSections(name, target) : groupSections(name, target);
  return helpText(sections, target.examples);
}

export function helpText(sections: string[], examples: string[]): string {
  return `${sections.join("\n\n")}\n\nExamples:\n  ${examples.join("\n  ")}\n`;
}

export function optionRows(options: Options, dashes = "--"): string[][] {
  return Object.entries(options).map(([option, { value = "", help, choices, short }]) => [
    `${short ? `-${short}, ` : ""}${dashes}${option} ${value}`,
    choices ? withChoices(help, choices) : help,
  ]);
}

/** Lists the choices at the end of the help text, but before its "(default: ...)". */
function withChoices(help: string, choices: readonly string[]): string {
  return help.replace(/( \(default: .*\))?$/, (defaultNote) => `: ${choices.join(", ")}${defaultNote}`);
}

function commandSections(name: string, { usage, about, options }: Command): string[] {
  const rows = [...optionRows(options), ["-h, --help", "Show this help"]];
  return [`Usage: ${name} ${usage}`, about, table("Options", rows)];
}

function groupSections(name: string, { commands }: Group): string[] {
  const rows = Object.entries(commands).map(([command, [summary]]) => [command, summary]);
  const options = [
    ["-h, --help", "Show this help, or the help for a command"],
    ["--version", "Show the version"],
  ];
  return [`Usage: ${name} COMMAND`, table("Commands", rows), table("Options", options)];
}

export function table(title: string, rows: string[][]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return [`${title}:`, ...rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`)].join("\n");
}
