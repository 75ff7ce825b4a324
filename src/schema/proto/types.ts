// Messages, enums and `extend` blocks, which may stand in a file or in a message.

import { readInteger } from "../../syntax/literals.ts";
import { MAX_DEPTH } from "../../wire/limits.ts";
import {
  type Container,
  EDITION_2024,
  type EnumProto,
  type HasOptions,
  MAX_INT32,
  type MessageProto,
  messagesOf,
  type Named,
  newMessageProto,
  PROTO3,
  rangeLimitOf,
  VISIBILITIES,
} from "../descriptor.ts";
import { type FieldContext, readField } from "./field.ts";
import { readOption, takeOptionList, takeOptionStatement } from "./options.ts";
import { OPEN_END, readRanges, readReserved } from "./ranges.ts";
import type { Source } from "./source.ts";

/** Reads a message, an enum or an `extend` block, if one comes next. */
export function takeDeclaration(source: Source, container: Container, depth: number): boolean {
  const visibility = takeVisibility(source, depth);
  const extra = visibility > 0 ? { visibility } : {};
  if (source.take("message")) {
    const message = Object.assign(source.named(newMessageProto), extra);
    messagesOf(container).push(message);
    readBody(source, message, depth);
  } else if (source.take("enum")) {
    container.enumType.push(Object.assign(readEnum(source), extra));
  } else if (source.take("extend")) {
    const { start } = source;
    const fieldContext = { ...fieldContextOf(source, container, depth), extendee: source.messageName() };
    if (source.token === "{" && source.peek() === "}") throw source.error("an extend needs at least one field", start);
    source.fieldBlock(() => {
      const field = readField(source, fieldContext);
      source.mark(field, "extendee", start);
      container.extension.push(field);
    });
  } else {
    return false;
  }
  return true;
}

/** Reads `local` or `export`, and returns its index in `VISIBILITIES`, or 0. */
function takeVisibility(source: Source, depth: number): number {
  const { token, start } = source;
  const visibility = VISIBILITIES.indexOf(token);
  if (visibility <= 0) return 0;
  source.next();
  const isBeforeType = source.token === "message" || source.token === "enum";
  if (source.edition >= EDITION_2024) {
    if (!isBeforeType) throw source.expected(`message or enum after ${token}`);
    return visibility;
  }
  // In older files the word may be a field's type, as in `export message = 1;`.
  if (isBeforeType && (depth === 0 || source.peek() !== "=")) throw source.error(`${token} needs edition 2024`, start);
  source.rewind(start);
  return 0;
}

function fieldContextOf(source: Source, container: Container, depth: number): FieldContext {
  return { messages: messagesOf(container), readBody: (group) => readBody(source, group, depth) };
}

function readBody(source: Source, message: MessageProto, depth: number): void {
  source.checkDepth(depth, MAX_DEPTH);
  const fieldContext = fieldContextOf(source, message, depth + 1);
  source.block(() => {
    if (takeOptionStatement(source, message, "Message") || takeDeclaration(source, message, depth + 1)) return;
    if (source.take("reserved")) readReserved(source, message, "message");
    else if (source.token === "extensions") readExtensionRanges(source, message);
    else if (source.take("oneof")) readOneof(source, message, fieldContext);
    else message.field.push(readField(source, fieldContext));
  });
  for (const range of [...message.reservedRange, ...message.extensionRange]) {
    if (range.end === OPEN_END) range.end = rangeLimitOf(message);
  }
  if (source.edition === PROTO3) addPresenceOneofs(message);
}

function readExtensionRanges(source: Source, { extensionRange }: MessageProto): void {
  if (source.edition === PROTO3) throw source.error("proto3 has no extension ranges");
  source.next();
  const first = extensionRange.length;
  readRanges(source, extensionRange, "message");
  const shared: HasOptions = {};
  takeOptionList(source, () => readOption(source, shared, "ExtensionRange"));
  for (const range of extensionRange.slice(first)) Object.assign(range, shared);
  source.expect(";");
}

function readOneof(source: Source, message: MessageProto, { messages, readBody }: FieldContext): void {
  const { start } = source;
  const oneof = source.named((name): Named => ({ name }));
  const oneofIndex = message.oneofDecl.push(oneof) - 1;
  const memberContext = { messages, readBody, oneofIndex };
  source.fieldBlock(() => {
    if (!takeOptionStatement(source, oneof, "Oneof")) message.field.push(readField(source, memberContext));
  });
  if (message.field.at(-1)?.oneofIndex !== oneofIndex) throw source.error("a oneof needs at least one field", start);
}

/** Descriptors put each of proto3's optional fields in a oneof by itself, so that older tools see its presence. */
function addPresenceOneofs({ field: fields, oneofDecl }: MessageProto): void {
  const taken = new Set([...fields, ...oneofDecl].map(({ name }) => name));
  for (const field of fields.filter(({ proto3Optional }) => proto3Optional)) {
    let name = field.name[0] === "_" ? field.name : `_${field.name}`;
    while (taken.has(name)) name = `X${name}`;
    taken.add(name);
    field.oneofIndex = oneofDecl.push({ name }) - 1;
  }
}

function readEnum(source: Source): EnumProto {
  const { start } = source;
  const type = source.named((name): EnumProto => ({ name, value: [], reservedRange: [], reservedName: [] }));
  source.block(() => {
    if (takeOptionStatement(source, type, "Enum")) return;
    if (source.take("reserved")) return readReserved(source, type, "enum");
    const value = source.named((name): EnumProto["value"][0] => ({ name, number: 0 }));
    source.expect("=");
    source.mark(value, "number");
    value.number = Number(readInteger(source, -MAX_INT32 - 1, MAX_INT32));
    takeOptionList(source, () => readOption(source, value, "EnumValue"));
    source.expect(";");
    type.value.push(value);
  });
  checkAliasOption(source, type, start);
  return type;
}

function checkAliasOption(source: Source, { value: values, options }: EnumProto, at: number): void {
  if (options?.allowAlias === false) throw source.error("allow_alias = false has no effect: leave it out", at);
  if (options?.allowAlias && new Set(values.map(({ number }) => number)).size === values.length) {
    throw source.error("no two values share a number: leave out allow_alias", at);
  }
}
