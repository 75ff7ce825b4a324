// grpcurl reads more than ProtoJSON, as docs/other-tools.md lists. A request is rewritten as ProtoJSON and then parsed.

import { isCodec, isDefault, messagesIn } from "../../../codec/reflect.ts";
import type { AnyMessage, Codec, FieldInfo, MapKeyType } from "../../../codec/types.ts";
import { findAnyType } from "../../../formats/any.ts";
import { type FromJsonOptions, fromPastedJson } from "../../../formats/json/parse.ts";
import { holdsNull, readEnum, readScalar } from "../../../formats/json/parse-scalar.ts";
import { fieldMaskText } from "../../../formats/json/string-forms.ts";
import { isExtension, jsonFieldsNamed } from "../../../formats/names.ts";
import { wellKnownOf } from "../../../formats/well-known.ts";
import { attempt } from "../../../support/attempt.ts";
import { camelCase } from "../../../support/camel-case.ts";
import { type Json, JsonNumber, type JsonObject, jsonPieces } from "../../../syntax/json.ts";
import { respellDuration, respellScalar, respellTimestamp } from "./go-values.ts";
import { lastWins, Members, readWritten, type Written } from "./json-members.ts";

/**
 * The paths of each mask, by the stand-in that the ProtoJSON parser is given for them. They are put back afterwards,
 * as not every path has a camel-case form.
 */
type Masks = Map<string, string[]>;

export function fromGrpcurlJson(type: Codec, text: string, options: FromJsonOptions): AnyMessage {
  const masks: Masks = new Map();
  const json = new Rewriter(type, options, masks).value(type, readWritten(text));
  const message = fromPastedJson(type, [...jsonPieces(json, "")].join(""), options);
  if (masks.size > 0) restoreMasks(type, message, masks);
  return message;
}

/** What grpcurl would refuse too is left as it is, so that the parser names the problem and its path. */
class Rewriter {
  /** There are no `masks` inside an Any, which is already encoded when the paths could be put back. */
  constructor(
    private readonly root: Codec,
    private readonly options: FromJsonOptions,
    private readonly masks?: Masks,
  ) {}

  value(type: FieldInfo["type"], written: Written): Json {
    if (!isCodec(type)) return respellScalar(type, lastWins(written));
    const wellKnown = wellKnownOf(type);
    if (wellKnown === "Any" && written instanceof Members) return this.any(written);
    if (wellKnown === "FieldMask") return this.mask(lastWins(written));
    if (wellKnown === "Duration" && typeof written === "string") return respellDuration(written);
    if (wellKnown === "Timestamp" && typeof written === "string") return respellTimestamp(written);
    if (wellKnown === "wrapper" && written === null) return this.value(type.fields[0].type, null);
    if (wellKnown) return lastWins(written);
    return written instanceof Members ? this.message(type, written) : (lastWins(written) ?? new Map());
  }

  private message(type: Codec, { pairs }: Members): JsonObject {
    const object: JsonObject = new Map();
    for (const [key, written] of pairs) {
      const name = this.fieldNamed(type, key) ? key : (extensionNamed(type, key)?.name ?? key);
      const field = this.fieldNamed(type, name);
      if (field) this.mergeField(type, object, name, this.field(field, written));
      else object.set(name, lastWins(written));
    }
    return object;
  }

  private fieldNamed(type: Codec, name: string): FieldInfo | undefined {
    const fields = jsonFieldsNamed(type, name, this.options.protoNames);
    return fields.length === 1 ? fields[0] : undefined;
  }

  private field(field: FieldInfo, written: Written): Json {
    const { label, type } = field;
    if (written === null) return null;
    if (label === "map") return this.map(field, written);
    if (label === "repeated") return [written].flat().map((item) => this.value(type, item));
    if (!Array.isArray(written) || takesList(type, written)) return this.value(type, written);
    return written.length > 0 ? this.value(type, written[written.length - 1]) : null;
  }

  private map({ keyType, type }: FieldInfo, written: Written): Json {
    const entries = written instanceof Members ? written.pairs : entriesOf(written, this.options);
    if (!entries) return lastWins(written);
    const object: JsonObject = new Map();
    for (const [writtenKey, item] of entries) {
      const key = this.value(keyType as MapKeyType, writtenKey);
      const isValid = typeof key === "string" || attempt(() => readScalar(keyType as MapKeyType, key)) !== undefined;
      if (!isValid) return lastWins(written);
      object.set(key instanceof JsonNumber ? key.digits : `${key}`, this.value(type, item));
    }
    return object;
  }

  /** Adds a field to those before it. It replaces the other members of its oneof, and merges with its own value. */
  private mergeField(type: Codec, object: JsonObject, name: string, value: Json): void {
    const field = this.fieldNamed(type, name) as FieldInfo;
    const isSet = value !== null || holdsNull(field);
    let merged = value;
    for (const [earlierName, earlier] of object) {
      const other = this.fieldNamed(type, earlierName);
      if (other === field) merged = this.merged(field, earlier, value);
      if (other === field || (isSet && field.oneof && other?.oneof === field.oneof)) object.delete(earlierName);
    }
    object.set(name, merged);
  }

  private merged({ label, type }: FieldInfo, earlier: Json, later: Json): Json {
    if (label === "repeated" && Array.isArray(earlier) && Array.isArray(later)) return earlier.concat(later);
    if (!(earlier instanceof Map && later instanceof Map)) return later;
    if (label === "map") return new Map([...earlier, ...later]);
    if (!isCodec(type) || wellKnownOf(type)) return later;
    for (const [name, value] of later) {
      const field = this.fieldNamed(type, name);
      if (!field) earlier.set(name, value);
      else if (!isUnset(field, value)) this.mergeField(type, earlier, name, value);
    }
    return earlier;
  }

  private any(written: Members): Json {
    const members = new Map(written.pairs);
    const url = members.get("@type");
    if (typeof url !== "string") return lastWins(written);
    const type = findAnyType(url, { root: this.root, types: this.options.types });
    if (!type) return lastWins(written);
    members.delete("@type");
    const inner = new Rewriter(this.root, this.options);
    const wrapped = members.get("value");
    if (wrapped !== undefined && wellKnownOf(type)) {
      return new Map(Object.entries({ "@type": url, value: inner.value(type, wrapped) }));
    }
    const isWrappedEmpty = wrapped instanceof Members && type.name === "google.protobuf.Empty";
    return inner.message(type, isWrappedEmpty ? wrapped : new Members([...members])).set("@type", url);
  }

  private mask(json: Json): Json {
    if (!(json instanceof Map)) return json ?? "";
    const paths = [json.get("paths") ?? []].flat();
    const hasOtherKeys = [...json.keys()].some((name) => name !== "paths") && !this.options.ignoreUnknownFields;
    if (hasOtherKeys || !paths.every((path) => typeof path === "string")) return json;
    if (!this.masks) return fieldMaskText(paths);
    const standIn = `standin${this.masks.size}`;
    this.masks.set(standIn, paths);
    return standIn;
  }
}

/** An extension's full name may be bare or in parentheses, and may end in camel case, as grpcurl prints it. */
function extensionNamed(type: Codec, key: string): FieldInfo | undefined {
  const wanted = `[${key.replace(/^\((.*)\)$|^\[(.*)\]$/, "$1$2")}]`;
  const printed = (name: string): string => name.replace(/\w+(?=\]$)/, (last) => camelCase(last));
  return type.fields.find(({ name }) => isExtension(name) && (name === wanted || printed(name) === wanted));
}

/** Whether the list is one value of the type, and not several of which the last counts. */
function takesList(type: FieldInfo["type"], list: Written[]): boolean {
  if (type === "bytes") return list.every((item) => item instanceof JsonNumber);
  return isCodec(type) && (wellKnownOf(type) === "Value" || wellKnownOf(type) === "ListValue");
}

/** The pairs of a map that is written as `[{"key": …, "value": …}]`. Undefined for anything else. */
function entriesOf(written: Written, { ignoreUnknownFields }: FromJsonOptions): [Written, Written][] | undefined {
  if (!Array.isArray(written) || !written.every((entry) => entry instanceof Members)) return undefined;
  const hasOtherKeys = written.some(({ pairs }) => pairs.some(([name]) => name !== "key" && name !== "value"));
  if (hasOtherKeys && !ignoreUnknownFields) return undefined;
  return written
    .map(({ pairs }) => new Map(pairs))
    .map((entry) => [entry.get("key") ?? null, entry.get("value") ?? null]);
}

/** When two copies of a message merge, a field that the later one would not encode changes nothing. */
function isUnset(field: FieldInfo, json: Json): boolean {
  const { type } = field;
  if (json === null) return !holdsNull(field);
  if (isCodec(type)) return false;
  const value = attempt(() => (typeof type === "string" ? readScalar(type, json) : readEnum(type, json)));
  return value !== undefined && isDefault(field, value);
}

function restoreMasks(type: Codec, message: AnyMessage, masks: Masks): void {
  if (wellKnownOf(type) === "FieldMask") message.paths = masks.get(message.paths[0]) ?? message.paths;
  for (const [innerType, inner] of messagesIn(type, message)) restoreMasks(innerType, inner, masks);
}
