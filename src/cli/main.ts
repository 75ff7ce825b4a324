import { suggest } from "../support/nearest.ts";
import { barewire } from "./commands/index.ts";
import { choose, readArguments } from "./core/args.ts";
import { type Command, type Group, type Relay, UsageError } from "./core/command.ts";
import { helpFor } from "./core/help.ts";
import { readVersion } from "./core/package-files.ts";
import { reportFailure } from "./core/report-failure.ts";
import { note, print } from "./io/print.ts";

/** Runs the command line. It never rejects: a failure is printed to stderr and sets the exit code. */
export async function main(argv: string[]): Promise<void> {
  process.stdout.on("error", endOnOutputError);
  process.stderr.on("error", () => {});
  await execute(argv[0] === "help" ? [...argv.slice(1), "--help"] : argv);
}

async function execute(argv: string[], name?: string): Promise<void> {
  const words = ["barewire"];
  const args = [...argv];
  let target: Command | Group | Relay = barewire;
  try {
    while ("commands" in target && args.length > 0 && !args[0].startsWith("-")) {
      const word: string = choose("command", args.shift() as string, Object.keys(target.commands));
      words.push(word);
      target = (await target.commands[word][1]()).command;
    }
    await ("relay" in target ? target.relay(args, execute) : run(words.join(" "), target, args));
  } catch (error) {
    reportFailure(error, name ?? words.join(" "), "options" in target ? target.options : {});
  }
}

async function run(name: string, target: Command | Group, args: string[]): Promise<void> {
  const flags = args.includes("--") ? args.slice(0, args.indexOf("--")) : args;
  if (flags.some((flag) => /^(-h|--?help)$/.test(flag))) return print(helpFor(name, target));
  if (flags.includes("--version")) return print(`${readVersion()}\n`);
  if ("run" in target) return target.run(...readArguments(args, target));
  if (args.length > 0) throw new UsageError(`expected a command first${suggest(args[0], ["--help", "--version"])}`);
  process.exitCode = 2;
  process.stderr.write(helpFor(name, target));
}

/** A closed pipe is not a failure. It means that a reader such as `head` has stopped early. */
function endOnOutputError({ code, message }: NodeJS.ErrnoException): never {
  if (code !== "EPIPE") {
    note(`barewire: cannot write the output: ${message}`);
    process.exitCode = 1;
  }
  process.exit();
}
