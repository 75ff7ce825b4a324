// What one output file keeps of a module's types and values.
import { joinLines } from "../lines.ts";

/** Printing a part records the imports that it needs, so a file prints only the parts that it keeps. */
export type Part = () => string[];

export interface Language {
  readonly extension: "ts" | "js" | "d.ts";
  /** Prints what only type checkers and editors read: types and doc comments. */
  types(part: Part): string[];
  /** Prints an exported constant. Its type is written out, as `isolatedDeclarations` demands. */
  constant(name: string, type: Part, value: Part): string[];
}

export const TYPESCRIPT: Language = {
  extension: "ts",
  types: (part) => part(),
  constant: (name, type, value) => joinLines(`export const ${name}: `, type(), " = ", value(), ";"),
};
