// Reads a command line as the tool that it was written for does.
import { suggest } from "../../support/nearest.ts";
import { checkValue, findOption, spellingsOf } from "../core/args.ts";
import { type Options, UsageError, type Values } from "../core/command.ts";
import type { FlagWord } from "./flag-syntax.ts";
import type { Tool } from "./tool.ts";

const HELP = ["h", "help"];

/** Errors name flags and never quote a stray value, which may be a secret. */
export function readFlags(words: string[], tool: Tool): [args: string[], flags: Values<Options>] | "help" {
  const { syntax, flags } = tool;
  const names = [...Object.keys(flags).flatMap((name) => spellingsOf(name, flags)), ...HELP];
  const rest = [...words];
  const args: string[] = [];
  const values: Record<string, unknown> = {};
  while (rest.length > 0) {
    const word = rest.shift() as string;
    if (word === "--") break;
    const flag = syntax.split(word, names);
    if (!flag) {
      args.push(word);
      if (syntax.stopsAtArgument) break;
      continue;
    }
    const name = findOption(flag.name, flags);
    const written = flag.dashes + flag.name;
    if (name === undefined) {
      if (HELP.includes(flag.name)) return "help";
      values[negatedSwitch(flag, tool)] = false;
    } else if (syntax.refusesRepeats && name in values && !flags[name].multiple) {
      throw new UsageError(`${written} is given twice`);
    } else if (!flags[name].value) {
      values[name] = isOn(flag, tool);
    } else {
      const isNextFlag = () => syntax.refusesFlagAsValue && rest.length > 0 && syntax.split(rest[0], names);
      const value = checkValue(written, flags[name], flag.value ?? (isNextFlag() ? undefined : rest.shift()));
      values[name] = flags[name].multiple ? [...((values[name] as string[]) ?? []), value] : value;
    }
  }
  return [[...args, ...rest], values as Values<Options>];
}

function isOn({ dashes, name, value }: FlagWord, { syntax }: Tool): boolean {
  if (value === undefined) return true;
  if (!syntax.switchValues) throw new UsageError(`${dashes}${name} takes no value`);
  const [on, off] = syntax.switchValues;
  if (!on.test(value) && !off.test(value)) throw new UsageError(`${dashes}${name} must be true or false`);
  return on.test(value);
}

/** The switch that a flag such as `--noremotedb` turns off. Any other flag that the table lacks is refused. */
function negatedSwitch({ dashes, name, value }: FlagWord, { syntax, flags, refused = {} }: Tool): string {
  const { negation } = syntax;
  const positive = negation && name.startsWith(negation) ? name.slice(negation.length) : name;
  const found = findOption(positive, flags);
  if (found !== undefined && !flags[found].value) {
    if (value !== undefined) throw new UsageError(`${dashes}${name} takes no value`);
    return found;
  }
  const key = Object.keys(refused).find((key) =>
    key.startsWith("*") ? name.endsWith(key.slice(1)) : key === name || key === positive,
  );
  if (key !== undefined) throw new UsageError(`${dashes}${name} is not supported: ${refused[key]}`);
  const known = Object.keys(flags).map((known) => dashes + known);
  throw new UsageError(`there is no flag ${dashes}${name}${suggest(dashes + name, known)}`);
}
