// Start here. The one generator of code, which `compile` runs and `barewire generate --compiled` prints.
//
//   reader.ts, writer.ts             a type's two functions, with each property in a local
//   wide.ts                          the same for a type with many fields, in parts
//   read-field.ts, write-field.ts    one field, for both of those, and scalars.ts for one value
//   source.ts                        templates, escaping and layout
//   runtime/                         all that the generated code calls
import { traitsOf } from "../codec/reflect.ts";
import type { Codec } from "../codec/types.ts";
import { readerOf } from "./reader.ts";
import { linesOf, type Scope } from "./source.ts";
import { wideReaderOf, wideTypeOf, wideWriterOf } from "./wide.ts";
import { writerOf } from "./writer.ts";

/** Each message costs a step for every local. From about 150, Node 20's optimiser does not finish with the function. */
const MAX_FIELDS_TO_READ = 64;
/** A `switch` on keys compares them one by one, so beyond this it loses to the table engine. */
const MAX_FIELDS_TO_WRITE = 32;

/** The lines that declare a type's `Read` and `Write`. */
export function functionsOf(scope: Scope, type: Codec): string[] {
  const { fields } = type;
  const isSet = traitsOf(type).messageSet !== undefined;
  const readsWide = isSet || fields.length > MAX_FIELDS_TO_READ;
  // Only `writerOf` calls a field's `check`.
  const writesWide = (isSet || fields.length > MAX_FIELDS_TO_WRITE) && !fields.some(({ check }) => check);
  const wideType = readsWide || writesWide ? scope.claim(`${scope.functionOf(type, "read")}_Type`) : "";
  const declarations = [
    wideType && wideTypeOf(type, wideType),
    readsWide ? wideReaderOf(scope, type, wideType) : readerOf(scope, type),
    writesWide ? wideWriterOf(scope, type, wideType) : writerOf(scope, type),
  ];
  return linesOf(scope, declarations.join("\n"));
}
