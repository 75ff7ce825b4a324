import { SCALAR_TYPES } from "../../wire/scalar-types.ts";
import type { Declaration, Entry, Scope } from "../link/symbols.ts";

/** A type's name cannot start with one of these. */
const KEYWORDS = [
  ...SCALAR_TYPES,
  ..."group map message enum extend extensions oneof option reserved optional required repeated stream export local".split(
    " ",
  ),
];

/** The shortest name that means `type` where `user` stands. A type of another package keeps all of that package. */
export function shortName(user: Declaration, type: Declaration | undefined): string | undefined {
  if (!type) return undefined;
  const isNear = type.file.proto.package === user.file.proto.package;
  let name = "";
  for (let head: Entry = type; head.parent; head = head.parent) {
    const part = head.name.slice(head.parent.name ? head.parent.name.length + 1 : 0);
    name = name ? `${part}.${name}` : part;
    if ((isNear || !head.parent.parent) && !KEYWORDS.includes(part) && firstNamed(part, user.parent) === head)
      return name;
  }
  return `.${type.name}`;
}

function firstNamed(name: string, innermost: Scope): Entry | undefined {
  for (let scope: Scope | undefined = innermost; scope; scope = scope.parent) {
    const entry = scope.members.get(name);
    if (entry && ("members" in entry || entry.kind === "enum")) return entry;
  }
  return undefined;
}
