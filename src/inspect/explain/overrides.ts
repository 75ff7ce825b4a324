import { isCodec } from "../../codec/reflect.ts";
import type { Codec } from "../../codec/types.ts";
import { findAnyType } from "../../formats/any.ts";
import { describe, kindOf } from "../../support/describe.ts";
import { suggest } from "../../support/nearest.ts";
import { printable } from "../../support/printable.ts";
import { SCALAR_TYPES, type ScalarType, wireTypeOfKind } from "../../wire/scalar-types.ts";
import type { Span } from "../../wire/scan.ts";
import { LEN, SGROUP, WIRE_TYPE_NAMES } from "../../wire/tag.ts";
import { builtInMessage } from "../../wkt/built-in/codecs.ts";
import { checkType } from "../arguments.ts";
import { InspectError, invalidOption } from "../error.ts";
import type { Declarations, FieldReading } from "./declared.ts";

const READINGS: string[] = [...SCALAR_TYPES, "message", "packed"];
const PACKED = /^packed[ _:-]/;

/** The `as` option: the types that the caller chose, by path. A path that matches no field is an error. */
export class Overrides {
  private readonly readings: Map<string, string | Codec>;
  private readonly unused: Set<string>;
  private readonly longestPath: number;

  constructor(chosen: Record<string, string | Codec> = {}, root?: Codec) {
    if (kindOf(chosen) !== "Object") {
      throw invalidOption(`as must be like { "1.2": "sint32" }, found ${describe(chosen)}`);
    }
    this.readings = new Map(Object.entries(chosen).map(([path, type]) => [path, checkReading(type, root)]));
    this.unused = new Set(this.readings.keys());
    this.longestPath = Object.keys(chosen).reduce((longest, path) => Math.max(longest, path.length), 0);
  }

  get isEmpty(): boolean {
    return this.readings.size === 0;
  }

  /** The reading that the caller asked for, if any. `paths` has the field's path by numbers and by names. */
  readingOf(
    span: Span,
    declared: FieldReading | undefined,
    paths: string[],
    declare: (type: Codec) => Declarations,
  ): FieldReading | undefined {
    const chosen = this.find(span, paths);
    if (isCodec(chosen)) return { as: "message", label: chosen.name, inner: declare(chosen) };
    if (declared?.inner && (!chosen || chosen === "message")) return declared;
    if (chosen) return { as: chosen };
    return span.wireType === LEN && this.reachesInto(paths) ? { as: "message" } : undefined;
  }

  /** A numeric type on a LEN field means a packed run. */
  private find(span: Span, paths: string[]): ScalarType | "message" | Codec | undefined {
    // A lookup hashes the whole path, so long paths that cannot match are skipped.
    const path = paths.find((candidate) => candidate.length <= this.longestPath && this.readings.has(candidate));
    if (path === undefined) return undefined;
    this.unused.delete(path);
    const reading = this.readings.get(path) as ScalarType | "message" | Codec;
    const wireType = reading === "message" || isCodec(reading) ? SGROUP : wireTypeOfKind(SCALAR_TYPES.indexOf(reading));
    if (span.wireType === LEN || span.wireType === wireType) return reading;
    const problem = `its wire type is ${WIRE_TYPE_NAMES[span.wireType]}`;
    throw invalidOption(`field ${path} cannot be read as ${isCodec(reading) ? reading.name : reading}: ${problem}`);
  }

  /** Whether a reading was chosen for a field inside the one at these paths, which must then be a message. */
  private reachesInto(paths: string[]): boolean {
    for (const chosen of this.readings.keys()) if (paths.some((path) => chosen.startsWith(`${path}.`))) return true;
    return false;
  }

  checkAllUsed(): void {
    const [path] = this.unused;
    if (path !== undefined) throw new InspectError("invalid-path", `there is no field ${printable(path)} to read`);
  }
}

/** Whether the text is a scalar type, "message" or "packed". These win over a message of the same name. */
export function isReading(text: string): boolean {
  return READINGS.includes(text.replace(PACKED, ""));
}

/** A hint if the text is nearly one of those. */
export function suggestReading(text: string): string {
  return suggest(text.replace(PACKED, ""), READINGS);
}

function checkReading(text: unknown, root: Codec | undefined): string | Codec {
  if (isCodec(text)) return checkType(text) as Codec;
  if (typeof text !== "string") throw invalidOption(`expected the name of a reading, found ${describe(text)}`);
  const reading = text.replace(PACKED, "");
  if (READINGS.includes(reading)) return reading === "packed" ? "int64" : reading;
  const name = text.replace(/^\./, "");
  const type = root ? findAnyType(`/${name}`, { root }) : builtInMessage(name);
  if (type) return type;
  const hint =
    suggest(reading, [...READINGS, ...namesUnder(root)]) ||
    `; there are ${READINGS.join(", ")}, and the full names of the schema's messages`;
  throw invalidOption(`there is no reading "${printable(text)}"${hint}`);
}

/** The names of a type and of the messages that its fields lead to. A codec cannot list the rest of its schema. */
function namesUnder(root: Codec | undefined): string[] {
  const types = new Set(root && [root]);
  for (const { fields } of types) {
    for (const { type } of fields) if (isCodec(type)) types.add(type);
  }
  return Array.from(types, ({ name }) => name);
}
