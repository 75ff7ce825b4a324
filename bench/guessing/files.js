// Scores the guesses on files of your own, against their schema. Each file is one message, plain or gzipped.
import { readFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { gunzipSync } from "node:zlib";
import { loadProto } from "barewire/node";
import { printTable } from "../table.js";
import { SCORE_HEADING, score, scoreCells } from "./score.js";

const USAGE = "Usage: node bench/guessing/files.js --proto FILE [-I FOLDER]... --type NAME FILE...";

const { values, positionals: files } = parseArgs({
  allowPositionals: true,
  options: {
    proto: { type: "string", multiple: true },
    "import-path": { type: "string", short: "I", multiple: true },
    type: { type: "string" },
  },
});
if (!values.proto || !values.type || files.length === 0) throw new Error(USAGE);
const type = (await loadProto(values.proto, { importPaths: values["import-path"] })).message(values.type);

function scoreFile(file) {
  const bytes = readFileSync(file);
  const isGzip = bytes[0] === 0x1f && bytes[1] === 0x8b;
  try {
    return score(isGzip ? gunzipSync(bytes) : bytes, type);
  } catch (cause) {
    throw new Error(`${file} cannot be read as ${type.name}`, { cause });
  }
}

const total = { fields: 0, right: 0, all: 0, exact: 0 };
const rows = files.map((file) => {
  const counts = scoreFile(file);
  for (const key in total) total[key] += counts[key];
  return [file, ...scoreCells(counts)];
});
printTable([type.name, ...SCORE_HEADING], [...rows, ["All", ...scoreCells(total)]]);
