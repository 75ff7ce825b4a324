// A message as grpcurl's JSON, which departs from ProtoJSON in its defaults, its names and its form for an unknown Any.
import { toBase64 } from "../../../bytes/base64.ts";
import { emptyValueOf, enumNameOf, getField, isCodec, isDefault, zeroOf } from "../../../codec/reflect.ts";
import type { AnyMessage, Codec, FieldInfo } from "../../../codec/types.ts";
import { findAnyType, unknownAnyType } from "../../../formats/any.ts";
import type { FormatOptions } from "../../../formats/conversion.ts";
import { tooDeep } from "../../../formats/error.ts";
import { toJson } from "../../../formats/json/print.ts";
import { isExtension, jsonNameOf } from "../../../formats/names.ts";
import { wellKnownOf } from "../../../formats/well-known.ts";
import { parseJson } from "../../../inspect/notation/syntax.ts";
import type { Schema } from "../../../schema/schema.ts";
import { camelCase } from "../../../support/camel-case.ts";
import { type Json, JsonNumber, type JsonObject } from "../../../syntax/json.ts";
import { MAX_DEPTH } from "../../../wire/limits.ts";
import type { TargetServer } from "../../grpc/server.ts";
import { findDeclaration } from "../../grpc/symbols.ts";
import { indentJson } from "../grpc-shared/print.ts";
import { entriesInOrder, fieldsInOrder, floatText, hasOwnForm } from "./print-values.ts";

export class JsonFormatter {
  /** The types of an Any that have been asked for. One that is still unknown is printed as bytes. */
  private readonly askedTypes = new Set<string>();
  private types: FormatOptions["types"];

  /** Without a server, only the well-known types are known. */
  constructor(
    private readonly emitDefaults: boolean,
    private readonly server?: TargetServer,
    private readonly schema?: Schema,
  ) {}

  async format(type: Codec, message: AnyMessage): Promise<string> {
    const convert = ({ types }: FormatOptions): Json => {
      this.types = types;
      return this.message(type, message, 0);
    };
    // Go escapes what HTML would read as markup.
    return indentJson(this.server ? await this.server.withTypes(convert) : convert({}), "  ", /[<>&]/g);
  }

  private message(type: Codec, message: AnyMessage, depth: number): Json {
    // The decoder's depth limit restarts inside each Any, so the total depth is limited here.
    if (depth > 2 * MAX_DEPTH) throw tooDeep(2 * MAX_DEPTH);
    if (wellKnownOf(type) === "Any") return this.any(type, message, depth);
    if (hasOwnForm(type)) return withSortedKeys(parseJson(toJson(type, message)));
    const object: JsonObject = new Map();
    for (const field of fieldsInOrder(type)) {
      const held = getField(message, field);
      const value = isDefault(field, held) ? this.defaultOf(type, field) : held;
      if (value !== undefined) object.set(this.nameOf(type, field), this.field(field, value, depth));
    }
    return object;
  }

  /** Undefined if the unset field is left out. An unset message is null, and a proto2 field shows its default. */
  private defaultOf(type: Codec, field: FieldInfo): unknown {
    if (!this.emitDefaults || field.oneof || isExtension(field.name)) return undefined;
    const declared = this.schema && findDeclaration(this.schema, `${type.name}.${field.name}`);
    if (declared?.kind === "field" && declared.proto.proto3Optional) return undefined;
    return emptyValueOf(field) ?? field.default ?? zeroOf(field.type) ?? null;
  }

  /** grpcurl does not derive a JSON name that the server's descriptor lacks. */
  private nameOf(type: Codec, field: FieldInfo): string {
    if (isExtension(field.name)) return field.name.replace(/\w+(?=\]$)/, (name) => camelCase(name));
    return this.server?.hasJsonName(`${type.name}.${field.name}`) === false ? field.name : jsonNameOf(field);
  }

  private field({ label, type }: FieldInfo, value: unknown, depth: number): Json {
    const itemOf = (item: unknown): Json => this.value(type, item, depth);
    if (label === "repeated") return Array.from(value as unknown[], itemOf);
    if (label !== "map") return itemOf(value);
    return new Map(entriesInOrder(value as Map<unknown, unknown>).map(([key, item]) => [`${key}`, itemOf(item)]));
  }

  private value(type: FieldInfo["type"], value: unknown, depth: number): Json {
    if (value === null) return null;
    if (isCodec(type)) return this.message(type, value as AnyMessage, depth + 1);
    if (typeof type !== "string") return enumNameOf(type, value) ?? new JsonNumber(`${value}`);
    if (type === "bytes") return toBase64(value as Uint8Array);
    if (typeof value === "boolean") return value;
    if (!Number.isFinite(value)) return `${value}`;
    return new JsonNumber(type === "float" || type === "double" ? floatText(type, value as number) : `${value}`);
  }

  private any(anyType: Codec, any: AnyMessage, depth: number): Json {
    const parts = anyType.fields.map((field) => getField(any, field)) as [string?, Uint8Array?];
    const [url = "", bytes = new Uint8Array(0)] = parts;
    const name = url.slice(url.lastIndexOf("/") + 1);
    const type = this.schema?.findMessage(name) ?? findAnyType(`/${name}`, { root: anyType, types: this.types });
    if (!type && this.server && !this.askedTypes.has(name)) {
      this.askedTypes.add(name);
      throw unknownAnyType(url);
    }
    if (!type) {
      const error = `${name} is not recognized; see @value for raw binary message data`;
      return new Map(Object.entries({ "@error": error, "@type": url, "@value": toBase64(bytes) }));
    }
    const json = this.message(type, type.decode(bytes, { allowPartial: true }), depth + 1);
    const isWrapped = hasOwnForm(type) || name === "google.protobuf.Empty";
    const object = isWrapped ? new Map([["value", json]]) : (json as JsonObject);
    return new Map(entriesInOrder(object.set("@type", url)));
  }
}

function withSortedKeys(json: Json): Json {
  if (Array.isArray(json)) return json.map(withSortedKeys);
  return json instanceof Map ? new Map(entriesInOrder(json).map(([key, item]) => [key, withSortedKeys(item)])) : json;
}
