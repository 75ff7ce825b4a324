// Codecs for every message that protobuf ships, so that an Any can hold one in a program that has no `.proto` parser.
// The texts use only the forms that STATEMENT matches. A test compares these codecs with protoc's descriptors.
import { type Declarations, enumeration, type Field, type FieldType, oneof, required } from "../../codec/declare.ts";
import { message } from "../../codec/message.ts";
import type { Codec, Enumeration } from "../../codec/types.ts";
import { camelCase } from "../../support/camel-case.ts";
import { DESCRIPTOR } from "./descriptor.ts";
import { WELL_KNOWN } from "./well-known.ts";

const PACKAGE = "google.protobuf";

/** The start of a block, the end of one, a field, or an enum's value, which is a field without a type. */
const STATEMENT =
  /(message|enum|oneof) (\w+) \{|\}|(?:(optional|required|repeated|map)(?:<string,)? )?(?:([\w.]+)>? )?(\w+) = (\d+)( \[packed)?/g;

interface BuiltIn {
  type: Codec | Enumeration;
  /** The base of the file's name, such as "struct". */
  file: string;
}

interface Block {
  /** The full name of the message that is being read. */
  scope: string;
  members: Record<string, unknown>;
}

const builtIns = /* @__PURE__ */ new Map<string, BuiltIn>();

/** A message or an enum of the package google.protobuf, by its full name. */
export function findBuiltIn(name: string): BuiltIn | undefined {
  if (builtIns.size === 0) {
    for (const [file, text] of Object.entries({ ...WELL_KNOWN, descriptor: DESCRIPTOR })) declareFile(file, text);
  }
  return builtIns.get(name);
}

export function builtInMessage(name: string): Codec | undefined {
  const type = findBuiltIn(name)?.type;
  return type && "decode" in type ? type : undefined;
}

/** A message of descriptor.proto, by its short name. */
export function descriptorType(name: string): Codec {
  return builtInMessage(`${PACKAGE}.${name}`) as Codec;
}

function declareFile(file: string, text: string): void {
  const isProto2 = file === "descriptor";
  const blocks: Block[] = [{ scope: PACKAGE, members: {} }];
  for (const [, keyword, blockName, label = "implicit", typeName, name, digits, packed] of text.matchAll(STATEMENT)) {
    const { scope, members } = blocks[blocks.length - 1];
    if (keyword === "oneof") {
      const block = { scope, members: {} };
      members[blockName] = oneof(block.members);
      blocks.push(block);
    } else if (keyword) {
      const block = { scope: `${scope}.${blockName}`, members: {} };
      const type =
        keyword === "enum"
          ? enumeration(block.scope, block.members, { closed: isProto2 })
          : (message(block.scope, block.members as Declarations) as unknown as Codec);
      builtIns.set(block.scope, { type, file });
      blocks.push(block);
    } else if (typeName) {
      const type = (/^[a-z]/.test(typeName) ? typeName : () => resolve(typeName, scope)) as FieldType;
      const options = { name, packed: !isProto2 || Boolean(packed), lenientUtf8: isProto2 && type === "string" };
      const number = Number(digits);
      members[camelCase(name)] =
        label === "required"
          ? required(number, type, options)
          : ({ ...options, number, type, label, keyType: label === "map" ? "string" : undefined } as Field);
    } else if (name) {
      members[name] = Number(digits);
    } else {
      blocks.pop();
    }
  }
}

/** Looks a name up from the innermost scope outwards. */
function resolve(name: string, scope: string): BuiltIn["type"] {
  return builtIns.get(`${scope}.${name}`)?.type ?? resolve(name, scope.slice(0, scope.lastIndexOf(".")));
}
