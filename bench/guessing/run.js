// Scores the guesses on descriptor sets in several field orders, and on words. files.js scores files of your own.
import { execFileSync } from "node:child_process";
import { explain } from "barewire/inspect";
import { printTable } from "../table.js";
import { describeIncludes, FileDescriptorSet, ORDERS, reorder } from "./descriptors.js";
import { percent, SCORE_HEADING, score, scoreCells } from "./score.js";
import { wordMessages } from "./words.js";

const sets = { Descriptors: describeIncludes(), "With source info": describeIncludes("--include_source_info") };
const rows = Object.entries(sets).flatMap(([name, bytes]) =>
  Object.entries(ORDERS).map(([orderName, order]) => {
    const counts = score(reorder(bytes, FileDescriptorSet, order), FileDescriptorSet);
    return [`${name}, ${orderName}`, ...scoreCells(counts)];
  }),
);
printTable(["Guessing", ...SCORE_HEADING], rows);

const words = wordMessages();
const ours = words.filter((bytes) => explain(bytes).fields[0].type === "message").length;
const raw = execFileSync("node_modules/.bin/protoc", ["--decode_raw"], { input: Buffer.concat(words) });
const theirs = String(raw).match(/^1 \{/gm).length;
printTable(
  ["Shown as messages", "Count", "barewire", "`protoc --decode_raw`"],
  [["Words", words.length, percent(ours, words.length), percent(theirs, words.length)]],
);
