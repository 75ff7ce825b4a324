import { int64As } from "../../codec/decode-as.ts";
import { planOf } from "../../codec/plan.ts";
import { isCodec, isDefault, type MessageType, missingField, setField, traitsOf, zeroOf } from "../../codec/reflect.ts";
import type { AnyMessage, Codec, FieldInfo } from "../../codec/types.ts";
import { suggest } from "../../support/nearest.ts";
import { quote } from "../../support/printable.ts";
import { pushItem } from "../../support/size.ts";
import type { Tokens } from "../../syntax/tokens.ts";
import { findAnyType, unknownAnyType } from "../any.ts";
import { newMessage, PARSE_OPTIONS, type ParseOptions, type Parsing, startParsing } from "../conversion.ts";
import { guardConversion } from "../error.ts";
import { clash, textFieldsNamed, textNameOf } from "../names.ts";
import { parsedAs } from "../scalars.ts";
import { wellKnownOf } from "../well-known.ts";
import { readScalar } from "./parse-scalar.ts";
import { endField, openMessage, readFieldName, readItems, skipField, textTokens } from "./syntax.ts";

/** How the names inside a custom option are found, which depends on the file that the option is in. */
export interface TextNames extends Pick<Parsing, "types"> {
  /** Asked first for each name in a message, which starts at the index `at`. */
  findField?(type: MessageType, name: string, at: number): FieldInfo | undefined;
}

interface TextParsing extends Parsing, TextNames {
  tokens: Tokens;
}

/**
 * Parses protobuf text format into a message, as `protoc --encode` does. Throws a `SchemaError` with the line and
 * column of a mistake.
 * @example fromText(Point, "x: 1  # a comment") // { x: 1, y: 0 }
 */
export function fromText<Value>(type: Codec<Value, never>, text: string, options?: ParseOptions): Value {
  const parsing = startParsing(type, text?.length || 0, options, PARSE_OPTIONS);
  const tokens = textTokens(text, parsing.maxDepth);
  return guardConversion(() => readFields({ ...parsing, tokens }, parsing.root, "", 0)) as Value;
}

/** Reads one value of a field of `root`, or one entry of a map. The options in a `.proto` file are read with this. */
export function readTextValue(tokens: Tokens, root: Codec, field: FieldInfo, names?: TextNames): unknown {
  const parsing = { ...startParsing(root, 0, undefined, []), ...names, tokens };
  return field.label === "map" ? readEntry(parsing, root, field, 0) : readValue(parsing, field, 0);
}

function readFields(parsing: TextParsing, type: MessageType, closer: string, depth: number): AnyMessage {
  const { tokens } = parsing;
  const message = newMessage(parsing, planOf(type));
  while (tokens.token !== closer) {
    const { start } = tokens;
    const name = readFieldName(tokens, closer);
    const found = parsing.findField?.(type, name, start);
    const [field, rival] = found ? [found] : textFieldsNamed(type, name);
    if (rival) throw tokens.error(clash(name, field, rival), start);
    if (field) readField(parsing, type, field, message, start, depth);
    else if (name.includes("/") && wellKnownOf(type) === "Any") readAny(parsing, type, name, message, start, depth);
    else if (parsing.ignoreUnknownFields || traitsOf(type).reservedNames?.has(name)) {
      skipField(tokens, depth, parsing.maxDepth);
    } else {
      const names = type.fields.map((known) => textNameOf(known, type));
      throw tokens.error(`${type.name} has no field ${quote(name)}${suggest(name, names)}`, start);
    }
    endField(tokens);
  }
  const missing = parsing.allowPartial ? undefined : missingField(type, message);
  if (missing) throw tokens.error(`${type.name} lacks its required field "${missing.name}"`);
  tokens.next();
  return message;
}

function readField(
  parsing: TextParsing,
  type: MessageType,
  field: FieldInfo,
  message: AnyMessage,
  at: number,
  depth: number,
): void {
  const { tokens } = parsing;
  const { label, key, oneof } = field;
  if (!tokens.take(":") && label !== "map" && !isCodec(field.type)) throw tokens.expected(`: after ${field.name}`);
  if (label === "repeated") {
    readItems(tokens, () => pushItem(message[key], readValue(parsing, field, depth)));
  } else if (label === "map") {
    readItems(tokens, () => message[key].set(...readEntry(parsing, type, field, depth)));
  } else if (oneof !== undefined && message[oneof] && message[oneof].case !== key) {
    throw tokens.error(`"${field.name}" is given along with another member of the oneof "${oneof}"`, at);
  } else if (!isDefault(field, message[oneof ?? key])) {
    throw tokens.error(`"${field.name}" is given twice, and is not repeated`, at);
  } else {
    setField(message, field, readValue(parsing, field, depth));
  }
}

function readValue(parsing: TextParsing, { type, lenientUtf8, decodeAs }: FieldInfo, depth: number): unknown {
  if (isCodec(type)) return readMessage(parsing, type, depth);
  const { tokens } = parsing;
  const { start } = tokens;
  const value = readScalar(tokens, type, lenientUtf8);
  return decodeAs ? parsedAs(value, decodeAs, (problem) => tokens.error(problem, start)) : value;
}

function readMessage(parsing: TextParsing, type: MessageType, depth: number): AnyMessage {
  return readFields(parsing, type, openMessage(parsing.tokens, depth, parsing.maxDepth), depth + 1);
}

function readEntry(
  parsing: TextParsing,
  parent: MessageType,
  map: FieldInfo,
  depth: number,
): [key: unknown, value: unknown] {
  const type = planOf(parent).byNumber[map.number]?.innerType as MessageType;
  const [{ type: keyType, decodeAs }, { type: valueType }] = type.fields;
  const { key, value } = readMessage(parsing, type, depth);
  return [
    key ?? int64As(zeroOf(keyType), decodeAs),
    value ?? (isCodec(valueType) ? newMessage(parsing, planOf(valueType)) : int64As(zeroOf(valueType), decodeAs)),
  ];
}

/** Reads an Any in the form `[type.googleapis.com/pkg.Type] { ... }`. */
function readAny(
  parsing: TextParsing,
  type: MessageType,
  name: string,
  any: AnyMessage,
  at: number,
  depth: number,
): void {
  const { tokens, allowPartial, maxDepth, deterministic } = parsing;
  const [urlField, valueField] = type.fields;
  const url = name.slice(1, -1);
  if (url[0] === "/" || /%(?![\da-f]{2})/i.test(url)) throw tokens.error(`${quote(url)} is not a type URL`, at);
  const inner = findAnyType(url, parsing);
  if (!inner) throw unknownAnyType(url, (reason) => tokens.error(reason, at));
  if (any[urlField.key] || any[valueField.key]?.length) throw tokens.error("an Any holds only one message", at);
  tokens.take(":");
  any[urlField.key] = url;
  any[valueField.key] = inner.encode(readMessage(parsing, inner, depth), { allowPartial, maxDepth, deterministic });
}
