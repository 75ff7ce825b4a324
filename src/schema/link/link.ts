import { camelCase } from "../../support/camel-case.ts";
import { quote } from "../../support/printable.ts";
import { isTypeName } from "../../syntax/literals.ts";
import { isScalar, TYPE_ENUM, TYPE_GROUP, TYPE_MESSAGE } from "../descriptor.ts";
import { dropCopiesOfExtensions } from "../repair-protobufjs.ts";
import { checkRules } from "../rules/check.ts";
import { declareAll, type Symbols } from "./declare.ts";
import { Resolver } from "./resolve.ts";
import {
  type Declaration,
  type EnumSymbol,
  type FieldSymbol,
  fault,
  type MessageSymbol,
  type SchemaFile,
} from "./symbols.ts";

/**
 * Finds the type that each name means, and writes its full name into the descriptor. Lenient linking ignores
 * imports, checks no rules, and leaves a missing type for the codecs to refuse if it is ever needed.
 */
export function link(files: readonly SchemaFile[], lenient: boolean): Symbols {
  const symbols = declareAll(files, lenient);
  const resolver = new Resolver(symbols, files);

  const findType = (user: Declaration, part: string, name = ""): MessageSymbol | EnumSymbol | undefined => {
    if (!isTypeName(name)) throw fault(user, part, `${quote(name)} is not a valid type name`);
    const type = resolver.find(name, user);
    if (!type && !lenient) throw resolver.explain(name, user, part);
    return type;
  };
  const findMessage = (user: Declaration, part: string, name: string): MessageSymbol | undefined => {
    const type = findType(user, part, name);
    // For an extendee or a method's type, an inner symbol of any kind hides the message. A field's type skips those.
    const nearer = lenient || type?.parent === user.parent ? undefined : user.parent.members.get(name);
    if (nearer) throw fault(user, part, `the ${nearer.kind} ${nearer.name} hides this message: write .${type?.name}`);
    if (type?.kind === "enum") throw fault(user, part, `expected a message, found the enum ${type.name}`);
    return type;
  };
  const linkField = (field: FieldSymbol): void => {
    const { proto } = field;
    proto.jsonName ??= camelCase(proto.name);
    if (proto.extendee) field.extendee = findMessage(field, "extendee", proto.extendee);
    if (field.extendee) proto.extendee = `.${field.extendee.name}`;
    field.extendee?.extensions.push(field);
    if (isScalar(proto)) {
      if (proto.typeName && !lenient) throw fault(field, "type", "a scalar field cannot also name a type");
      return;
    }
    field.target = findType(field, "type", proto.typeName);
    if (!field.target) return;
    proto.typeName = `.${field.target.name}`;
    if (field.target.kind === "enum") proto.type = TYPE_ENUM;
    else if (proto.type !== TYPE_GROUP) proto.type = TYPE_MESSAGE;
  };

  for (const symbol of symbols.declarations) {
    if (symbol.kind === "field") linkField(symbol);
    if (symbol.kind !== "method") continue;
    for (const part of ["inputType", "outputType"] as const) {
      symbol[part] = findMessage(symbol, part, symbol.proto[part]);
      if (symbol[part]) symbol.proto[part] = `.${symbol[part].name}`;
    }
  }
  if (lenient) dropCopiesOfExtensions(symbols);
  else checkRules(files, symbols.declarations);
  return symbols;
}
