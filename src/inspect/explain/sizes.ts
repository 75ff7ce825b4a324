import type { LazyField } from "./tree.ts";

interface Total {
  label: string;
  size: number;
  count: number;
  inside: Map<number, Total>;
}

const BAR_WIDTH = 20;

/** The table of `--sizes`: a row for each path with the total size of its occurrences, largest first. */
export function* sizeLines(fields: Iterable<LazyField>, size: number): Generator<string> {
  const totals = new Map<number, Total>();
  addUp(fields, totals);
  yield `${"bytes".padStart(10)}   share  ${"".padEnd(BAR_WIDTH)}  ${"count".padStart(7)}  field`;
  yield* rows(totals, size, "");
}

function addUp(fields: Iterable<LazyField>, totals: Map<number, Total>): void {
  for (const field of fields) {
    const label = field.name ? `${field.path} ${field.name}` : field.path;
    const total = totals.get(field.number) ?? { label, size: 0, count: 0, inside: new Map() };
    totals.set(field.number, total);
    total.size += field.size;
    total.count++;
    if (field.fields) addUp(field.fields, total.inside);
  }
}

function* rows(totals: Map<number, Total>, whole: number, indent: string): Generator<string> {
  for (const { label, size, count, inside } of [...totals.values()].sort((a, b) => b.size - a.size)) {
    const share = `${((size / whole) * 100).toFixed(1)}%`.padStart(6);
    const bar = "█".repeat(Math.round((size / whole) * BAR_WIDTH)).padEnd(BAR_WIDTH);
    yield `${String(size).padStart(10)}  ${share}  ${bar}  ${String(count).padStart(7)}  ${indent}${label}`;
    yield* rows(inside, whole, `${indent}  `);
  }
}
