// One varint with no tag, such as 96 01, is never a valid message, but it is the first thing that a learner pastes.
import { isLoneVarint } from "../../../src/inspect/explain/bits.ts";
import { SCALAR_TYPES, wireTypeOfKind } from "../../../src/wire/scalar-types.ts";
import { VARINT } from "../../../src/wire/tag.ts";
import type { State } from "../../shared/playground-state.ts";
import type { Row } from "./rows.ts";

/** The field number in a lone varint's row. No real field has it. */
export const NO_FIELD = 0;

/** The row that shows the bytes as one varint, or undefined if they are anything else. */
export function loneVarintRow(bytes: Uint8Array, readings: State["as"]): Row | undefined {
  if (!isLoneVarint(bytes)) return undefined;
  const end = bytes.length;
  const chosen = SCALAR_TYPES.find((type, kind) => type === readings[NO_FIELD] && wireTypeOfKind(kind) === VARINT);
  const as = chosen ?? "uint64";
  const span = { number: NO_FIELD, wireType: VARINT, start: 0, tagEnd: 0, valueStart: 0, valueEnd: end, end } as const;
  return { ...span, depth: 0, parent: -1, occurrence: 0, name: undefined, type: as, as, note: "" };
}
