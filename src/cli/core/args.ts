import { parseArgs } from "node:util";
import { suggest } from "../../support/nearest.ts";
import { type Command, type Option, type Options, UsageError, type Values } from "./command.ts";

const NEGATIVE_NUMBER = /^-(\d|\.\d|inf(inity)?$|nan$)/i;
/** Put before a negative number, so that parseArgs does not read it as an option. No argument can contain NUL. */
const MASK = "\0";

/** Parses a command line. Errors name the option but never quote an unexpected value, which could be a secret. */
export function readArguments(
  argv: string[],
  { options, takes, usage, oneDash }: Command,
): [string[], Values<Options>] {
  const { tokens } = parseArgs({
    args: (oneDash ? withTwoDashes(argv, options) : argv).map((arg) => (NEGATIVE_NUMBER.test(arg) ? MASK + arg : arg)),
    options: Object.fromEntries(
      Object.entries(options).map(([name, { value, short }]) => [
        name,
        { type: value ? "string" : "boolean", ...(short && { short }) } as const,
      ]),
    ),
    strict: false,
    tokens: true,
  });
  const args: string[] = [];
  const values: Record<string, unknown> = {};
  for (const token of tokens) {
    if (token.kind === "positional") args.push(token.value.replace(MASK, ""));
    if (token.kind !== "option") continue;
    const { name, rawName } = token;
    if (!Object.hasOwn(options, name)) {
      throw new UsageError(`there is no option ${rawName}${hintFor(rawName, options)}`);
    }
    const isNextOption = !token.inlineValue && token.value?.startsWith("--");
    const value = checkValue(rawName, options[name], isNextOption ? undefined : token.value?.replace(MASK, ""));
    if (options[name].multiple) values[name] = [...((values[name] as string[]) ?? []), value];
    else if (name in values) throw new UsageError(`${rawName} is given twice`);
    else values[name] = value;
  }
  if (args.length < takes[0] || args.length > takes[1]) {
    throw new UsageError(`too ${args.length < takes[0] ? "few" : "many"} arguments; expected ${usage}`);
  }
  return [args, values as Values<Options>];
}

function withTwoDashes(argv: string[], options: Options): string[] {
  const args: string[] = [];
  for (let index = 0; index < argv.length; index++) {
    if (argv[index] === "--") return [...args, ...argv.slice(index)];
    const [, word, value] = /^--?([A-Za-z][\w-]*)(?:=(.*))?$/s.exec(argv[index]) ?? [];
    const known = findOption(word, options);
    const [name, option] = known ? [known, options[known]] : [word];
    if (!word || (!option && argv[index].startsWith("-I"))) {
      args.push(argv[index]);
    } else if (option?.value && value === undefined && index + 1 < argv.length) {
      args.push(`--${name}=${argv[++index]}`);
    } else if (option?.value || !/^(true|false)$/.test(value)) {
      args.push(value === undefined ? `--${name}` : `--${name}=${value}`);
    } else if (value === "true") {
      args.push(`--${name}`);
    }
  }
  return args;
}

export function spellingsOf(name: string, options: Options): string[] {
  const { short, aliases = [] } = options[name];
  return [name, ...aliases, ...(short ? [short] : [])];
}

/** The name of the option that has this spelling. */
export function findOption(spelling: string, options: Options): string | undefined {
  return Object.keys(options).find((name) => spellingsOf(name, options).includes(spelling));
}

export function choose<Choice extends string>(what: string, word: string, choices: readonly Choice[]): Choice {
  if (choices.includes(word as Choice)) return word as Choice;
  throw new UsageError(`there is no ${what} "${word}"${suggest(word, choices) || `; there are ${choices.join(", ")}`}`);
}

export function readInteger(name: string, text: string | undefined, min = 1, max = 2 ** 32): number | undefined {
  if (text === undefined) return undefined;
  if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
  throw new UsageError(`${name} must be an integer from ${min} to ${max}`);
}

/** Splits an option's value such as "1.2=sint32". */
export function readPair(name: string, text: string, form: string): [string, string] {
  const match = /^([^=]+)=(.+)$/.exec(text);
  if (!match) throw new UsageError(`${name} must have the form ${form}`);
  return [match[1], match[2]];
}

export function required(name: string, value: string | undefined): string {
  if (value === undefined) throw new UsageError(`${name} is required`);
  return value;
}

export function checkValue(name: string, option: Option, value: string | undefined): string | true {
  if (!option.value) {
    if (value !== undefined) throw new UsageError(`${name} takes no value`);
    return true;
  }
  if (value === undefined) throw new UsageError(`${name} needs a value: ${name} ${option.value}`);
  return option.choices ? choose(`${name} value`, value, option.choices) : value;
}

function hintFor(name: string, options: Options): string {
  const names = [...Object.keys(options), "help"].map((known) => `--${known}`);
  if (names.includes(`${name}-file`)) return `; a secret is never an argument, so use ${name}-file`;
  return suggest(name, names) || (name.startsWith("--") ? "" : '; put "--" before a value that starts with a dash');
}
