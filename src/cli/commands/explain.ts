import { isLoneVarint, loneVarintLines } from "../../inspect/explain/bits.ts";
import { type ExplainOptions, explainLazily } from "../../inspect/explain/explain.ts";
import { isReading, suggestReading } from "../../inspect/explain/overrides.ts";
import { explanationChunks, TABLE_DETAIL } from "../../inspect/explain/render.ts";
import type { Explanation, LazyField } from "../../inspect/explain/tree.ts";
import { readInteger, readPair } from "../core/args.ts";
import { defineCommand, UsageError, type Values } from "../core/command.ts";
import { messageOf } from "../core/error-message.ts";
import { INPUT_HELP, INPUT_OPTIONS, readMessages } from "../io/input.ts";
import { jsonLine, note, print, printAll } from "../io/print.ts";
import { headingOf } from "../io/split-text.ts";
import { findType, loadSchema, loadType, TYPE_OPTIONS } from "../schema/load-type.ts";

/** The cap on `--max-depth`, because each level of nesting uses the call stack. */
const HIGHEST_MAX_DEPTH = 1000;

export const command = defineCommand({
  usage: "[INPUT]",
  takes: [0, 1],
  about: `Shows each field's offset, bytes and meaning.
${INPUT_HELP}`,
  options: {
    ...TYPE_OPTIONS,
    as: {
      value: "PATH=TYPE",
      multiple: true,
      help: "Set the type of a field, as in 1.2=sint32 or 1=shop.Order; repeatable",
    },
    bits: { help: "Show the bits of each tag and varint, or of a single varint such as 9601" },
    sizes: { help: "Show the total bytes of each field, largest first" },
    json: { help: "Print the fields as JSON, one line for each message" },
    "max-depth": { value: "N", help: "The maximum nesting depth (default: 100)" },
    ...INPUT_OPTIONS,
  },
  examples: [
    "barewire explain --bits 089601",
    "barewire explain --as 1.2=sint32 0a021003",
    "barewire explain --type code.GetStatusResponse 080110011801",
  ],
  async run([source], values) {
    const { bits, sizes, json } = values;
    if ([bits, sizes, json].filter(Boolean).length > 1) {
      throw new UsageError("choose one of --bits, --sizes and --json");
    }
    const pairs = (values.as ?? []).map((pair) => readPair("--as", pair, "PATH=TYPE"));
    const maxDepth = readInteger("--max-depth", values["max-depth"], 0, HIGHEST_MAX_DEPTH);
    const color = Boolean(process.stdout.isTTY) && !process.env.NO_COLOR && process.env.TERM !== "dumb";
    const { type, as } = await loadTypes(values, pairs);
    const messages = await readMessages(source, values);
    const isOneVarint = !type && messages.length === 1 && isLoneVarint(messages[0]);
    if (isOneVarint && bits) return print(`${loneVarintLines(messages[0]).join("\n")}\n`);
    for (const [index, bytes] of messages.entries()) {
      const explanation = explainLazily(bytes, type, { as, maxDepth }, json ? undefined : TABLE_DETAIL);
      if (messages.length > 1 && !json) await print(headingOf(index));
      if (json) await printAll(explanationJson(explanation));
      else for (const chunk of explanationChunks(explanation, { bits, sizes, color }, bytes)) await print(chunk);
      if (!explanation.error) continue;
      process.exitCode = 1;
      note(`barewire: ${messageOf(explanation.error, { maxDepth: "max-depth" })}`);
      if (isOneVarint) note("barewire: the input is one varint, not a message; --bits shows its value");
    }
  },
});

/** If `--as` names a message, the schema may be there only for that, so the whole has a type only with `--type`. */
async function loadTypes(values: Values<typeof TYPE_OPTIONS>, pairs: [string, string][]): Promise<ExplainOptions> {
  const as: ExplainOptions["as"] = Object.fromEntries(pairs);
  const named = Object.entries(Object.fromEntries(pairs)).filter(([, name]) => !isReading(name));
  if (named.length === 0) return { type: await loadType(values), as };
  const schema = await loadSchema(values);
  for (const [path, name] of named) {
    try {
      as[path] = await findType(name, schema);
    } catch (error) {
      // A name that is left as it is gets the error that lists the scalar types.
      const isMeantAsMessage = schema ? /[A-Z.]/.test(name) || !suggestReading(name) : /[A-Z.]/.test(name);
      if (isMeantAsMessage) throw error;
    }
  }
  return { type: values.type === undefined ? undefined : await findType(values.type, schema), as };
}

/** Yields the JSON in pieces, because for a large message it is longer than a string can be. */
function* explanationJson(explanation: Explanation<Iterable<LazyField>>): Generator<string> {
  yield* openObject(explanation);
  yield explanation.error ? `,"error":${jsonLine(explanation.error)}}\n` : "}\n";
}

/** Yields an object's JSON without its closing brace, so that the caller can add a key. */
function* openObject({ fields, ...rest }: { fields?: Iterable<LazyField> }): Generator<string> {
  yield jsonLine(rest).slice(0, -1);
  if (!fields) return;
  yield ',"fields":[';
  let count = 0;
  for (const field of fields) {
    if (count++ > 0) yield ",";
    yield* openObject(field);
    yield "}";
  }
  yield "]";
}
