// The README repeats a few figures of docs/performance.md. These tests hold the two equal.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";

const comparison = /^## How it compares\n(.*?)^## /ms.exec(readFileSync("README.md", "utf8"))[1];
const performance = readFileSync("docs/performance.md", "utf8");

const TABLES = /(?:^\|.*\n)+/gm;
const cellsOf = (line) => line.split("|").slice(1, -1);

/** The rows of the table whose first cell starts with this title, with the header first. */
function tableOf(page, title) {
  const table = page.match(TABLES).find((text) => text.startsWith(`| ${title}`));
  const [header, , ...rows] = table.trim().split("\n");
  return [header, ...rows].map((line) => cellsOf(line).map((cell) => cell.trim()));
}

const sizeIn = (title, name) => tableOf(performance, title).find(([first]) => first === name)[1];
const bundleSize = (name) => sizeIn("Bundle", name);
const paymentSize = (name) => sizeIn("The payment's types", name);

test("the README's table has the speeds and sizes of the performance page", () => {
  const runtimes = ["Node 20", "Node 26", "Bun", "workerd"];
  const [columns, ...means] = tableOf(performance, "Geometric mean");
  const speeds = (column) =>
    runtimes.map((runtime) => means.find(([name]) => name.startsWith(runtime))[columns.indexOf(column)]);

  expect(tableOf(comparison, "Library")).toEqual([
    ["Library", ...runtimes, "kB", "kB with parser"],
    ["barewire", ...speeds("message()"), paymentSize("message()"), bundleSize("parseProto alone")],
    ["barewire, precompiled", ...speeds("precompiled"), paymentSize("Precompiled, both functions"), ""],
    [
      "protobufjs",
      ...speeds("protobufjs"),
      paymentSize("protobufjs, static module"),
      bundleSize("protobufjs, with its parser"),
    ],
    ["pbf", ...speeds("pbf"), paymentSize("pbf"), ""],
    ["ts-proto", ...speeds("ts-proto"), paymentSize("ts-proto"), ""],
    ["protobuf-es", ...speeds("protobuf-es"), bundleSize("protobuf-es, one message"), ""],
  ]);
});

test("the only figure outside that table is the performance page's for signing", () => {
  const [signing] = /[\d.]+ times(?= as fast as the official SDK)/.exec(performance);
  expect(comparison.replace(TABLES, "").match(/[\d.]+\s(?:times|kB|ms)|\d+[.,]\d+/g)).toEqual([signing]);
});
