// What the JSON printer works out once for each type: its keys, its enums' names, and the layouts of its inner types.
import { innerPlanOf, type Plan, type Slot } from "../../codec/plan.ts";
import { enumNamesOf } from "../../codec/reflect.ts";
import type { Enumeration, FieldInfo } from "../../codec/types.ts";
import { cached } from "../../support/cached.ts";
import { SchemaError, withRemedy } from "../error.ts";
import { type PreparedName, prepareName } from "../fast/json-strings.ts";
import { clash, jsonFieldsNamed, jsonNameOf } from "../names.ts";
import { type WellKnown, wellKnownOf } from "../well-known.ts";
import { isNullValue } from "./parse-scalar.ts";

export interface Layout {
  plan: Plan;
  wellKnown: WellKnown | undefined;
  /** By slot index. */
  members: Member[];
}

/** A field as a member of a JSON object. Its keys and its inner layout are made on first use. */
export interface Member {
  slot: Slot;
  jsonKey: PreparedName | undefined;
  protoKey: PreparedName | undefined;
  innerLayout: Layout | undefined;
  /** For an enum, its names by number. */
  enumNames: Map<unknown, PreparedName> | undefined;
  /** Whether the enum is `google.protobuf.NullValue`. */
  isNull: boolean;
}

export const layoutOf = /* @__PURE__ */ cached(
  (plan: Plan): Layout => ({ plan, wellKnown: wellKnownOf(plan), members: plan.slots.map(makeMember) }),
);

const preparedNamesOf = /* @__PURE__ */ cached(
  (type: Enumeration) => new Map(Array.from(enumNamesOf(type), ([number, name]) => [number, prepareName(name)])),
);

function makeMember(slot: Slot): Member {
  const { enumeration } = slot;
  return {
    slot,
    jsonKey: undefined,
    protoKey: undefined,
    innerLayout: undefined,
    enumNames: enumeration && preparedNamesOf(enumeration),
    isNull: enumeration !== undefined && isNullValue(enumeration),
  };
}

/** The layout of a message field's type, or of a map's entries. */
export function innerLayoutOf(member: Member): Layout {
  member.innerLayout ??= layoutOf(innerPlanOf(member.slot));
  return member.innerLayout;
}

export function nameOf({ info }: Slot, protoNames: boolean | undefined): string {
  return protoNames ? info.name : jsonNameOf(info);
}

export function keyOf(layout: Layout, member: Member, protoNames: boolean | undefined): PreparedName {
  return (protoNames ? member.protoKey : member.jsonKey) ?? makeKey(layout, member, protoNames);
}

/** Throws if a reader could take the key for the name of another field. */
function makeKey({ plan }: Layout, member: Member, protoNames: boolean | undefined): PreparedName {
  const field = member.slot.info;
  const name = nameOf(member.slot, protoNames);
  let meanings = jsonFieldsNamed(plan, name);
  // A reader refuses a shared JSON name unless it too is told to use protoNames, so that case loses no value.
  if (protoNames && meanings.includes(field)) meanings = jsonFieldsNamed(plan, name, true);
  const rival = meanings.find((other) => other !== field);
  if (rival) throw clashError(name, field, rival, protoNames);
  const key = prepareName(name);
  member[protoNames ? "protoKey" : "jsonKey"] = key;
  return key;
}

function clashError(name: string, field: FieldInfo, rival: FieldInfo, protoNames: boolean | undefined): Error {
  const problem = clash(name, field, rival);
  if (rival.name === field.name) return new SchemaError("invalid-value", problem);
  const error = new SchemaError("invalid-value", `${problem}; ${protoNames ? "leave out" : "use"} protoNames`);
  return withRemedy(error, { option: "protoNames", isWanted: !protoNames, problem });
}
