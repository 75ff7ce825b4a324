import { planOf, type Slot } from "../../codec/plan.ts";
import type { Codec } from "../../codec/types.ts";
import { suggest } from "../../support/nearest.ts";
import { printable } from "../../support/printable.ts";
import { MAX_DEPTH } from "../../wire/limits.ts";
import { isFieldNumber } from "../../wire/tag.ts";
import { InspectError } from "../error.ts";

export interface Step {
  number: number;
  /** Which occurrence of the field, from 0. */
  index: number | undefined;
  slot: Slot | undefined;
  /** The path up to and with this step, for errors. */
  path: string;
}

export function readPath(path: string, type: Codec | undefined): Step[] {
  const words = String(path).split(".");
  if (words.length > MAX_DEPTH) throw new InspectError("too-deep", `the path is over the limit of ${MAX_DEPTH} steps`);
  let codec = type;
  return words.map((word, depth) => {
    const here = printable(words.slice(0, depth + 1).join("."));
    const [, name, index] = /^(\w+)(?:\[(\d+)\])?$/.exec(word) ?? [];
    const slots = codec ? planOf(codec).slots : [];
    const slot = slots.find(({ info }) => [info.name, info.key, `${info.number}`].includes(name));
    const number = slot?.info.number ?? (/^\d+$/.test(name) ? Number(name) : 0);
    if (!isFieldNumber(number)) {
      const problem =
        codec && name
          ? `${codec.name} has no such field${suggest(
              name,
              slots.map(({ info }) => info.name),
            )}`
          : "expected a path such as 1.2 or 1[2].3; names need a type";
      throw badPath(here, problem);
    }
    if (slot && !(slot.innerType as Codec | undefined) && slot.info.type !== "bytes" && depth < words.length - 1)
      throw badPath(here, "it is no message");
    codec = slot?.innerType as Codec | undefined;
    return { number, index: index === undefined ? undefined : Number(index), slot, path: here };
  });
}

export function badPath(path: string, problem: string): InspectError {
  return new InspectError("invalid-path", `field ${path}: ${problem}`);
}
