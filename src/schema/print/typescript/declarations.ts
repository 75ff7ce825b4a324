// Prints the constants that declare codecs, enums and services.
import { snakeCase } from "../../../codec/describe-fields.ts";
import { acceptsRun, isCodec, propertyOf, traitsOf } from "../../../codec/reflect.ts";
import type { Codec, Enumeration, FieldInfo } from "../../../codec/types.ts";
import { groupBy } from "../../../support/group.ts";
import type { Service, ServiceMethod } from "../../service.ts";
import { braces } from "../lines.ts";
import { docComment } from "./docs.ts";
import type { MessagePrinter, ModuleScope } from "./module-scope.ts";
import { keyText, list, literal } from "./syntax.ts";

/** Declares each message with `message()`, for the table engine. */
export const DECLARED_MESSAGES: MessagePrinter = {
  print(scope, type) {
    const name = scope.nameOf(type);
    const { deprecated } = scope.docs.of(type.name);
    // With these names, a `.d.ts` need not hold the structure of every nested type.
    const codecType = (): string[] => [`${scope.library("Codec")}<${name}, ${scope.nameOf(type, "init")}>`];
    return [
      ...scope.language.types(() => docComment({ deprecated })),
      ...scope.language.constant(name, codecType, () => messageCall(scope, type)),
    ];
  },
};

export function messageCall(scope: ModuleScope, type: Codec): string[] {
  const call = scope.call(traitsOf(type).messageSet ? "messageSet" : "message");
  return braces(`${call}${literal(type.name)}, `, declarationLines(scope, type), ")");
}

/** The members of the object that declares a message's fields. */
export function declarationLines(scope: ModuleScope, type: Codec): string[] {
  // A oneof is printed at the position of its first member.
  return [...groupBy(type.fields, propertyOf)].flatMap(([key, members]) => {
    const lines = members.map((field) => fieldLine(scope, field, type));
    return members[0].oneof === undefined ? lines : braces(`${keyText(key)}: ${scope.call("oneof")}`, lines, "),");
  });
}

export function enumConstant(scope: ModuleScope, type: Enumeration): string[] {
  // An enum's values are members of the scope around it.
  const around = type.name.slice(0, type.name.lastIndexOf(".") + 1);
  const values = Object.entries(type.values);
  const enumType = (): string[] => {
    const members = values.flatMap(([name, number]) => [
      ...docComment(scope.docs.of(around + name)),
      `readonly ${keyText(name)}: ${number};`,
    ]);
    return braces(`${scope.library("Enumeration")}<`, members, ">");
  };
  const enumCall = (): string[] => {
    const members = values.map(([name, number]) => `${keyText(name)}: ${number},`);
    const opening = `${scope.call("enumeration")}${literal(type.name)}, `;
    return braces(opening, members, type.closed ? ", { closed: true })" : ")");
  };
  return scope.language.constant(scope.nameOf(type), enumType, enumCall);
}

export function serviceConstant(scope: ModuleScope, service: Service): string[] {
  const eachMethod = (print: typeof methodType) => (): string[] => {
    const methods = service.methods.flatMap((method) => print(scope, method));
    return braces("", methods, "");
  };
  return scope.language.constant(scope.nameOf(service), eachMethod(methodType), eachMethod(methodValue));
}

function methodType(scope: ModuleScope, method: ServiceMethod): string[] {
  const parts = methodParts(method, (key, type) => `${key}: typeof ${scope.nameOf(type)}`);
  const members = parts.map((part) => `readonly ${part};`);
  const doc = scope.docs.of(`${method.service}.${method.method}`);
  return [...docComment(doc), ...braces(`readonly ${keyText(method.method)}: `, members, ";")];
}

function methodValue(scope: ModuleScope, method: ServiceMethod): string[] {
  const parts = methodParts(method, (key, type) =>
    scope.isReady(type) ? `${key}: ${scope.nameOf(type)}` : `get ${key}() { return ${scope.nameOf(type)}; }`,
  );
  return list(`${keyText(method.method)}: `, parts, ",");
}

function methodParts(method: ServiceMethod, codecPart: (key: string, type: Codec) => string): string[] {
  return [
    `service: ${literal(method.service)}`,
    `method: ${literal(method.method)}`,
    codecPart("request", method.request),
    codecPart("response", method.response),
    // Even undefined is written, so that the type says that the method is unary.
    `stream: ${literal(method.stream)}`,
  ];
}

function fieldLine(scope: ModuleScope, field: FieldInfo, parent: Codec): string {
  const { key, label, number, keyType, type, oneof } = field;
  const isPlain = label === "implicit" || (label === "optional" && (oneof !== undefined || isCodec(type)));
  const args = [number, keyType && `"${keyType}"`, typeText(scope, type), optionsText(field)].filter(Boolean);
  const note = scope.options.noteOn?.(field, parent);
  return `${keyText(key)}: ${scope.call(isPlain ? "field" : label)}${args.join(", ")}),${note ? ` // ${note}` : ""}`;
}

/** A type that is declared later, as in a cycle, is named through a function. */
function typeText(scope: ModuleScope, type: FieldInfo["type"]): string {
  if (typeof type === "string") return `"${type}"`;
  return `${scope.isReady(type) ? "" : "() => "}${scope.nameOf(type)}`;
}

function optionsText(field: FieldInfo): string {
  const { key, name, jsonName, packed, group, lenientUtf8 } = field;
  const options = Object.entries({
    name: name === snakeCase(key) ? undefined : name,
    jsonName,
    packed: acceptsRun(field) && !packed ? false : undefined,
    group: group || undefined,
    lenientUtf8: lenientUtf8 || undefined,
    default: field.default,
    decodeAs: field.decodeAs,
  }).filter(([, value]) => value !== undefined);
  return options.length > 0 ? `{ ${options.map(([option, value]) => `${option}: ${literal(value)}`).join(", ")} }` : "";
}
