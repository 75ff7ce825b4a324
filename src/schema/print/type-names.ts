import { quote } from "../../support/printable.ts";
import { isTypeName } from "../../syntax/literals.ts";
import { EDITIONS, FIELD_TYPES, typeKeywords } from "../descriptor.ts";
import { type Declaration, fault, type SchemaSymbol, type SymbolScope } from "../link/symbols.ts";

const STATEMENTS = "map extend extensions oneof option reserved optional required repeated stream export local";

/** A type's name cannot start with one of these. */
function isKeyword(word: string): boolean {
  return [FIELD_TYPES, typeKeywords(EDITIONS.UNSTABLE), STATEMENTS.split(" ")].some((words: readonly string[]) =>
    words.includes(word),
  );
}

/**
 * The name to print for a type in the scope of `user`. If lenient linking did not find the type, it is `written`.
 * A field's type is hidden only by another type or a scope; with `anySymbolHides`, by a field or a method too.
 */
export function typeNameText(
  user: Declaration,
  type: Declaration | undefined,
  written = "",
  anySymbolHides = false,
): string {
  if (type) return shortName(user, type, anySymbolHides);
  if (isTypeName(written) && (written[0] === "." || !isKeyword(written.split(".")[0]))) return written;
  throw fault(user, "type", `${quote(written)} cannot be written as the name of a type`);
}

/** The shortest name that resolves to `type` in the scope of `user`. A type of another package keeps its full name. */
function shortName(user: Declaration, type: Declaration, anySymbolHides: boolean): string {
  const isSamePackage = type.file.proto.package === user.file.proto.package;
  let name = "";
  for (let head: SchemaSymbol = type; head.parent; head = head.parent) {
    const part = head.name.slice(head.parent.name ? head.parent.name.length + 1 : 0);
    name = name ? `${part}.${name}` : part;
    const mayStartHere = (isSamePackage || !head.parent.parent) && !isKeyword(part);
    if (mayStartHere && firstNamed(part, user.parent, anySymbolHides) === head) return name;
  }
  return `.${type.name}`;
}

function firstNamed(name: string, innermost: SymbolScope, ofAnyKind: boolean): SchemaSymbol | undefined {
  for (let scope: SymbolScope | undefined = innermost; scope; scope = scope.parent) {
    const symbol = scope.members.get(name);
    if (symbol && (ofAnyKind || "members" in symbol || symbol.kind === "enum")) return symbol;
  }
  return undefined;
}
