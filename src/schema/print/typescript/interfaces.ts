// The types that codec/infer.ts would work out for a message, written out so that they have names.
import { int64As } from "../../../codec/decode-as.ts";
import { isCodec, propertyOf, zeroOf } from "../../../codec/reflect.ts";
import type { Codec, DecodeAs, FieldInfo } from "../../../codec/types.ts";
import { groupBy } from "../../../support/group.ts";
import type { ScalarType } from "../../../wire/scalar-types.ts";
import { braces, indent } from "../lines.ts";
import { docComment } from "./docs.ts";
import type { ModuleScope } from "./module-scope.ts";
import { keyText, literal } from "./syntax.ts";

/** The members of TypeScript's `Object`, which every object literal seems to have. */
const INHERITED = /^(constructor|toString|toLocaleString|valueOf|hasOwnProperty|isPrototypeOf|propertyIsEnumerable)$/;

/** The "value" interface is what `decode` returns, and the "init" one is what `encode` takes. */
export function interfaceLines(scope: ModuleScope, type: Codec, which: "value" | "init"): string[] {
  const name = scope.nameOf(type, which);
  const isInit = which === "init";
  const typeOf = isInit ? initType : valueType;
  const fullName = ({ name }: FieldInfo): string => (name[0] === "[" ? name.slice(1, -1) : `${type.name}.${name}`);
  const docOf = (field: FieldInfo): string[] => docComment(scope.docs.of(fullName(field)));
  const caseLines = (field: FieldInfo): string[] => {
    const [tag, doc, value] = [`case: ${literal(field.key)};`, docOf(field), `value: ${typeOf(scope, field)}`];
    return doc.length === 0
      ? [`| { ${tag} ${value} }`]
      : ["| {", ...indent(braces("", [tag, ...doc, `${value};`], "").slice(1))];
  };
  const properties = [...groupBy(type.fields, propertyOf)].flatMap(([key, members]) => {
    const [first] = members;
    const opening = `${keyText(key)}${isInit || first.label === "optional" ? "?" : ""}:`;
    const others = isInit ? absentTypes(scope, key) : [];
    if (first.oneof === undefined) {
      return [...docOf(first), `${opening} ${[typeOf(scope, first), ...others].join(" | ")};`];
    }
    const cases = [...members.flatMap(caseLines), ...others.map((other) => `| ${other}`)];
    cases[cases.length - 1] += ";";
    return [...docComment(scope.docs.ofOneof(fullName(first))), opening, ...indent(cases)];
  });
  return braces(`export interface ${name} `, [...properties, "$unknown?: Uint8Array[];"], "");
}

/** What a property of an "init" interface may hold besides a value of its field. */
function absentTypes(scope: ModuleScope, key: string): string[] {
  return INHERITED.test(key) ? [`${scope.library("Inherited")}<"${key}">`, "undefined"] : ["undefined"];
}

function valueType(scope: ModuleScope, { type, label, keyType, decodeAs }: FieldInfo): string {
  const item = typeof type === "string" ? scalarValue(type, decodeAs) : scope.nameOf(type);
  if (keyType) return `${scope.global("Map")}<${scalarValue(keyType, decodeAs)}, ${item}>`;
  return label === "repeated" ? `${item}[]` : item;
}

function initType(scope: ModuleScope, { type, label, keyType }: FieldInfo): string {
  const item = itemInit(scope, type);
  if (keyType) return `${scope.library("MapInit")}<"${keyType}", ${item}>`;
  if (label !== "repeated") return item;
  if (isCodec(type)) return `readonly (${item})[]`;
  // Numbers may also come in a typed array.
  return type === "string" || type === "bytes" || type === "bool"
    ? `readonly ${item}[]`
    : `${scope.library("RepeatedInit")}<${item}>`;
}

function itemInit(scope: ModuleScope, type: FieldInfo["type"]): string {
  // A decoded value fits the input type too. Naming both spares TypeScript from proving that through every nested type.
  if (isCodec(type)) return `${scope.nameOf(type, "init")} | ${scope.nameOf(type)}`;
  if (typeof type !== "string") return `${scope.library("EnumInit")}<typeof ${scope.nameOf(type)}>`;
  if (type === "bytes") return scope.library("ByteInput");
  return type.endsWith("64") ? scope.library("Int64Input") : scalarValue(type);
}

function scalarValue(type: ScalarType, decodeAs?: DecodeAs): string {
  return type === "bytes" ? "Uint8Array" : typeof int64As(zeroOf(type), decodeAs);
}
