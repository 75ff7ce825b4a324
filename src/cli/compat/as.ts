// Runs a command line that was written for another tool.
import { choose } from "../core/args.ts";
import type { Execute, Relay } from "../core/command.ts";
import { helpText, optionRows, table } from "../core/help.ts";
import { reportFailure } from "../core/report-failure.ts";
import { print } from "../io/print.ts";
import { quote, wordsOf } from "./command-line.ts";
import { readFlags } from "./read-flags.ts";
import type { Tool } from "./tool.ts";

/** Each is loaded only when it is used. */
const TOOLS: Record<string, [summary: string, load: () => Promise<{ tool: Tool }>]> = {
  grpcurl: ["List, describe or call a gRPC service", () => import("./grpcurl/tool.ts")],
  grpc_cli: ["List, describe or call a gRPC service, with ls, type and call", () => import("./grpc-cli/tool.ts")],
  pw: ["Write one protobuf field", () => import("./protowire/pw.ts")],
  "pw-grpc-frame": ["Wrap bytes in gRPC frames, or unwrap them", () => import("./protowire/pw-grpc-frame.ts")],
  "pw-grpc-client": ["Call a gRPC method with binary input and output", () => import("./protowire/pw-grpc-client.ts")],
  protoc: ["Decode or encode a message, with --decode_raw, --decode or --encode", () => import("./protoc/tool.ts")],
};

const TOOL_ROWS = Object.entries(TOOLS).map(([name, [summary]]) => [name, summary]);
const HELP_SECTIONS = [
  "Usage: barewire as [--show] TOOL ARGUMENTS...",
  `Runs a command that was written for another tool, with that tool's defaults, output and exit codes. A shell alias
then keeps an existing script working. A flag that barewire does not support is an error.`,
  table("Tools", TOOL_ROWS),
  table("Options", [
    ["--show", "Print the equivalent barewire command instead of running it; may also follow TOOL"],
    ["-h, --help", "Show this help; after TOOL, list the tool's supported and refused flags"],
  ]),
];
const HELP = helpText(HELP_SECTIONS, [
  "barewire as pw 2 string hi | barewire as pw 3 bytes | barewire decode",
  "barewire as --show pw int 150",
]);

export const command: Relay = {
  async relay(argv, execute) {
    const showAt = argv.slice(0, 2).indexOf("--show");
    const [word, ...words] = argv.filter((_, index) => index !== showAt);
    if (word === undefined) {
      process.exitCode = 2;
      return void process.stderr.write(HELP);
    }
    if (/^(-h|--?help)$/.test(word)) return print(HELP);
    const { tool } = await TOOLS[choose("tool", word, Object.keys(TOOLS))][1]();
    const name = `barewire as ${word}`;
    await runTool(name, tool, words, showAt < 0 ? execute : show).catch((error) => reportFailure(error, name));
    if (process.exitCode && tool.exitCode) process.exitCode = tool.exitCode(Number(process.exitCode));
  },
};

async function runTool(name: string, tool: Tool, words: string[], execute: Execute): Promise<void> {
  const given = readFlags((await tool.syntax.expand?.(words)) ?? words, tool);
  if (given === "help") return print(helpForTool(name, tool));
  await execute(wordsOf(await tool.translate(...given)), name);
}

function show(argv: string[]): Promise<void> {
  return print(`barewire ${argv.map(quote).join(" ")}\n`);
}

function helpForTool(name: string, { usage, about, syntax, flags, refused = {}, examples }: Tool): string {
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
