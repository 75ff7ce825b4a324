import { type Payload, placeOf, scalarIn, Winners } from "../codec/occurrences.ts";
import type { MessageType } from "../codec/reflect.ts";
import type { FieldInfo } from "../codec/types.ts";
import { wellKnownOf } from "../formats/well-known.ts";
import type { Scanner } from "./scanner.ts";

/** Whether this is the field in which an Any holds its message. */
export function isAnyValue(parent: MessageType | undefined, field: FieldInfo | undefined): boolean {
  return parent !== undefined && field?.type === "bytes" && wellKnownOf(parent) === "Any";
}

/** The type URL of an Any that comes as these copies. The last one wins, and it may come after the value. */
export function typeUrlIn(copies: Payload[], any: MessageType, scanner: Scanner): string {
  const [field] = any.fields;
  const [winner] = new Winners(scanner.occurrencesIn(copies, any)).at(placeOf(field));
  return scalarIn(winner, field) as string;
}
