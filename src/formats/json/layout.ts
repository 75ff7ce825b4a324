// What the JSON printer works out once for each type. A form links to the forms of its fields, as a plan does, which
// spares a lookup for each message.
import { innerPlanOf, type Plan, type Slot } from "../../codec/plan.ts";
import { enumNamesOf } from "../../codec/reflect.ts";
import type { Enumeration, FieldInfo } from "../../codec/types.ts";
import { cached } from "../../support/cached.ts";
import { SchemaError, withRemedy } from "../error.ts";
import { clash, jsonFieldsNamed, jsonNameOf } from "../names.ts";
import { type WellKnown, wellKnownOf } from "../well-known.ts";
import { type Name, prepareName } from "./output.ts";
import { isNullValue } from "./parse-scalar.ts";

export interface Form {
  plan: Plan;
  wellKnown: WellKnown | undefined;
  /** By slot index. */
  members: Member[];
}

/** One field. Its keys and its inner form are made on first use. */
export interface Member {
  slot: Slot;
  jsonKey: Name | undefined;
  protoKey: Name | undefined;
  innerForm: Form | undefined;
  /** For an enum, its names by number. */
  enumNames: Map<unknown, Name> | undefined;
  isNull: boolean;
}

export const formOf = /* @__PURE__ */ cached(
  (plan: Plan): Form => ({ plan, wellKnown: wellKnownOf(plan), members: plan.slots.map(makeMember) }),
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
    innerForm: undefined,
    enumNames: enumeration && preparedNamesOf(enumeration),
    isNull: enumeration !== undefined && isNullValue(enumeration),
  };
}

/** For a message, its form; for a map, that of its entries. */
export function innerFormOf(member: Member): Form {
  member.innerForm ??= formOf(innerPlanOf(member.slot));
  return member.innerForm;
}

export function nameOf({ info }: Slot, protoNames: boolean | undefined): string {
  return protoNames ? info.name : jsonNameOf(info);
}

export function keyOf(form: Form, member: Member, protoNames: boolean | undefined): Name {
  return (protoNames ? member.protoKey : member.jsonKey) ?? makeKey(form, member, protoNames);
}

/** Refuses a name under which the value could be read back into another field. */
function makeKey({ plan }: Form, member: Member, protoNames: boolean | undefined): Name {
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
