// A file sees itself, its imports, whatever they import publicly, and so on.
//
// A set of files for each file would take quadratic space in a chain of public imports. So the files are numbered in
// depth-first order, in which a chain or a tree of them is one range of numbers.
import { inOrder } from "../../support/order.ts";
import type { NumberRange } from "../descriptor.ts";
import { rangeBefore, sortRanges } from "../ranges.ts";
import type { SchemaFile } from "./symbols.ts";

export class Visibility {
  private readonly numbers = new Map<string, number>();
  /** For each file name, the files that become visible by importing it. The ends of the ranges are inclusive. */
  private readonly exported = new Map<string, NumberRange[]>();
  private readonly seen = new Map<SchemaFile, NumberRange[]>();

  /** Each file must come after its imports. */
  constructor(
    files: readonly SchemaFile[],
    private readonly forOptions = false,
  ) {
    const imports = new Map(
      files.map(({ proto }) => [proto.name, proto.publicDependency.map((index) => proto.dependency[index])]),
    );
    const publicImportsOf = (name: string): string[] => imports.get(name) ?? [];
    for (const name of inOrder([...imports.keys()].reverse(), publicImportsOf)) {
      this.numbers.set(name, this.numbers.size);
      this.exported.set(name, this.gather(name, publicImportsOf(name)));
    }
  }

  sees(from: SchemaFile, file: SchemaFile): boolean {
    if (from === file) return true;
    const ranges = this.seen.get(from) ?? this.gather(from.proto.name, this.importsOf(from));
    this.seen.set(from, ranges);
    const number = this.numbers.get(file.proto.name) as number;
    return number <= (rangeBefore(ranges, number)?.end ?? -1);
  }

  /** Only options can use the files of `import option`. */
  importsOf({ proto }: SchemaFile): string[] {
    return this.forOptions ? [...proto.dependency, ...proto.optionDependency] : proto.dependency;
  }

  /** Returns the named file and all that these imports export, merged into as few ranges as possible. */
  private gather(name: string, imports: readonly string[]): NumberRange[] {
    const own = this.numbers.get(name) as number;
    const ranges: NumberRange[] = [];
    for (const other of imports) for (const range of this.exported.get(other) ?? []) ranges.push(range);
    ranges.push({ start: own, end: own });
    const merged: NumberRange[] = [];
    for (const { start, end } of sortRanges(ranges)) {
      const last = merged.at(-1);
      if (last && start <= last.end + 1) last.end = Math.max(last.end, end);
      else merged.push({ start, end });
    }
    // The copy saves memory: V8 gives an array that grew by `push` room for at least 17 items.
    return merged.slice();
  }
}
