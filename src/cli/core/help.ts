import type { Command, Group, Options } from "./command.ts";

export function helpFor(name: string, target: Command | Group): string {
  if ("run" in target) {
    const rows = [...optionRows(target.options), ["-h, --help", "Show this help"]];
    return helpText([`Usage: ${name} ${target.usage}`, target.about, table("Options", rows)], target.examples);
  }
  const commands = Object.entries(target.commands).map(([command, [summary]]) => [command, summary]);
  const options = [
    ["-h, --help", "Show this help, or the help for a command"],
    ["--version", "Show the version"],
  ];
  return helpText([`Usage: ${name} COMMAND`, table("Commands", commands), table("Options", options)], target.examples);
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

export function table(title: string, rows: string[][]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return [`${title}:`, ...rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`)].join("\n");
}
