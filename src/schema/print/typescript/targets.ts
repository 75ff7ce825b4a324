// The files that each value of `generate --target` writes for a module.
import { joinLines } from "../lines.ts";
import { type Language, TYPESCRIPT } from "./language.ts";

export const TARGETS = ["ts", "js"] as const;
export type Target = (typeof TARGETS)[number];

const JAVASCRIPT: Language = {
  extension: "js",
  types: () => [],
  constant: (name, _type, value) => joinLines(`export const ${name} = `, value(), ";"),
};

const DECLARATIONS: Language = {
  extension: "d.ts",
  types: (part) => part(),
  constant: (name, type) => joinLines(`export declare const ${name}: `, type(), ";"),
};

/** The first of each is the file that runs. */
export const LANGUAGES: Record<Target, readonly Language[]> = { ts: [TYPESCRIPT], js: [JAVASCRIPT, DECLARATIONS] };

/** This line of a header tells our `.js` and `.d.ts` files from those that tsc made of a generated `.ts` file. */
export const JS_TARGET_NOTE = "// Target: js";
