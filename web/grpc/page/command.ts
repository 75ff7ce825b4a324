// Writes a call as a "barewire call" line for a POSIX shell.
import { quote, wordsOf } from "../../../src/cli/compat/command-line.ts";
import type { Setup } from "../../../src/cli/ui/protocol.ts";
import { parseJson, printJson } from "../form/model.ts";
import type { CallPlan } from "./call.ts";

/** Linux limits one argument to 128 KiB, and a character takes up to three bytes. */
const MAX_ARGUMENT_LENGTH = 40_000;

interface CommandLine {
  text: string;
  /** The environment variables that stand for secrets, each with the name of its header. */
  variables: [variable: string, header: string][];
}

export function commandFor({ address, flags, headers }: Setup, plan: CallPlan): CommandLine {
  const ownNames = plan.metadata.map(([name]) => name.trim().toLowerCase());
  // The page's value for a name replaces the command line's in the call, but not in reflection.
  const hidden = headers.flatMap((header) => {
    if (!ownNames.includes(header.name) || header.flag === "reflect-header") return [header];
    return header.flag === "header" ? [{ ...header, flag: "reflect-header" }] : [];
  });
  const linesFor = (wanted: string): string[] =>
    hidden.filter(({ flag }) => flag === wanted).map(({ name, template }) => `${name}: ${template}`);
  const expands = hidden.length > 0;
  // --expand-headers has no way to escape `${`, so a literal one is written with the variable DOLLAR.
  const needsDollar = expands && plan.metadata.some(([, value]) => value.includes("${"));
  const own = plan.metadata.map(
    ([name, value]) => `${name.trim()}: ${needsDollar ? value.replaceAll("${", `\${DOLLAR}{`) : value}`,
  );

  const data = dataOf(plan);
  const isLong = data.length > MAX_ARGUMENT_LENGTH;
  // `call` recognizes JSON by itself only if it is an object on the command line.
  const namesJson = isLong || (data !== "" && !data.startsWith("{"));
  const options = {
    ...flags,
    "expand-headers": expands,
    header: linesFor("header"),
    "reflect-header": linesFor("reflect-header"),
    "rpc-header": [...linesFor("rpc-header"), ...own],
    "max-time": plan.deadline || undefined,
    format: plan.isNumbered ? "raw" : namesJson && "json",
    data: isLong ? "@" : data,
  };
  const words = wordsOf({ command: "call", options, args: [address, plan.path.slice(1)] });
  const line = `${needsDollar ? "DOLLAR='$' " : ""}barewire ${words.map(quote).join(" ")}`;
  return {
    text: isLong ? `${line} <<'END'\n${data}\nEND` : line,
    variables: hidden.map(({ name, template }) => [template.replace(/.*\{|\}/g, ""), name]),
  };
}

function dataOf({ isNumbered, requests }: CallPlan): string {
  if (!isNumbered) return requests.map((text) => printJson(parseJson(text), "")).join(" ");
  if (requests.length === 1) return requests[0].trim();
  return requests.map((text, index) => `# message ${index + 1}\n${text.trim()}\n`).join("");
}
