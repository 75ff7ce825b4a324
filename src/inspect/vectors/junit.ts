// Writes results as JUnit XML, which CI servers display.

import { withoutLoneSurrogates } from "../../bytes/utf8.ts";
import { printable } from "../../support/printable.ts";
import type { AgainstResult } from "./testee.ts";
import type { VectorResult } from "./verify.ts";

export type AnyResult = VectorResult & Partial<AgainstResult>;

export function formatJunit(suites: { file: string; results: AnyResult[] }[]): string {
  const lines = suites.flatMap(({ file, results }) => [
    `  <testsuite name="${escapeLine(file)}" ${counts(results)}>`,
    ...results.map((result) => `    ${testCase(file, result)}`),
    "  </testsuite>",
  ]);
  const total = counts(suites.flatMap(({ results }) => results));
  return ['<?xml version="1.0" encoding="UTF-8"?>', `<testsuites ${total}>`, ...lines, "</testsuites>\n"].join("\n");
}

function counts(results: AnyResult[]): string {
  const failures = results.filter(({ ok }) => !ok).length;
  return `tests="${results.length}" failures="${failures}" errors="0" skipped="${results.filter(isSkipped).length}"`;
}

function isSkipped({ ok, known, outcome }: AnyResult): boolean {
  return ok && (known === true || outcome === "skipped");
}

function testCase(file: string, result: AnyResult): string {
  const { name, ok, known, outcome = "failed", problems } = result;
  const start = `<testcase classname="${escapeLine(file)}" name="${escapeLine(name)}"`;
  const lines = problems.join("\n").split("\n").map(escapeLine);
  if (!ok) return `${start}><failure type="${outcome}" message="${lines[0]}">${lines.join("\n")}</failure></testcase>`;
  if (!isSkipped(result)) return `${start}/>`;
  return `${start}><skipped message="${known ? `known difference: ${lines[0]}` : "no JSON form"}"/></testcase>`;
}

/** XML cannot hold most control characters, lone surrogates, U+FFFE or U+FFFF, even as references. */
function escapeLine(text: string): string {
  return printable(withoutLoneSurrogates(text))
    .replace(/[\ufffe\uffff]/g, "\ufffd")
    .replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}
