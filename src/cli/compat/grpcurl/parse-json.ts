// grpcurl reads three forms that ProtoJSON lacks: a FieldMask as `{"paths": ["user_name"]}`, a lone value for a
// repeated field, and `"value": {}` in an Any of Empty.

import { isCodec, messagesIn } from "../../../codec/reflect.ts";
import type { AnyMessage, Codec, FieldInfo } from "../../../codec/types.ts";
import { type FromJsonOptions, fromPastedJson } from "../../../formats/json/parse.ts";
import { jsonFieldsNamed } from "../../../formats/names.ts";
import { wellKnownOf } from "../../../formats/well-known.ts";
import { parseJson } from "../../../inspect/notation/syntax.ts";
import { attempt } from "../../../support/attempt.ts";
import { type Json, type JsonObject, jsonPieces } from "../../../syntax/json.ts";

/**
 * The paths of each mask, by the stand-in that the ProtoJSON parser is given for them. They are put back afterwards,
 * as not every path has a camel-case form.
 */
type Masks = Map<string, Json[]>;

export function fromGrpcurlJson(type: Codec, text: string, options: FromJsonOptions): AnyMessage {
  const masks: Masks = new Map();
  const message = fromPastedJson(type, asProtoJson(type, text, masks), options);
  if (masks.size > 0) restoreMasks(type, message, masks);
  return message;
}

/** Text that needs no change, or is not JSON, stays as it is, so that an error points to the user's own line. */
function asProtoJson(type: Codec, text: string, masks: Masks): string {
  const json = attempt(() => parseJson(text));
  if (json === undefined) return text;
  const compact = (value: Json): string => [...jsonPieces(value, "")].join("");
  const rewritten = compact(rewriteMessage(type, json, masks));
  return rewritten === compact(json) ? text : rewritten;
}

function rewriteMessage(type: Codec, json: Json, masks: Masks): Json {
  if (!(json instanceof Map)) return json;
  const wellKnown = wellKnownOf(type);
  if (wellKnown === "FieldMask") return standInFor(json, masks);
  if (wellKnown === "Any" && isWrappedEmpty(json)) return new Map([...json].filter(([name]) => name !== "value"));
  if (wellKnown) return json;
  return mapValues(json, (value, name) => {
    const [field] = jsonFieldsNamed(type, name);
    return field && value !== null ? rewriteField(field, value, masks) : value;
  });
}

function rewriteField({ label, type }: FieldInfo, value: Json, masks: Masks): Json {
  const rewrite = (item: Json): Json => (isCodec(type) ? rewriteMessage(type, item, masks) : item);
  if (label === "repeated") return [value].flat().map(rewrite);
  return label === "map" && value instanceof Map ? mapValues(value, rewrite) : rewrite(value);
}

function standInFor(mask: JsonObject, masks: Masks): Json {
  const paths = [mask.get("paths") ?? []].flat();
  const hasOtherKeys = [...mask.keys()].some((name) => name !== "paths");
  if (hasOtherKeys || paths.some((path) => typeof path !== "string")) return mask;
  const standIn = `standin${masks.size}`;
  masks.set(standIn, paths);
  return standIn;
}

function restoreMasks(type: Codec, message: AnyMessage, masks: Masks): void {
  if (wellKnownOf(type) === "FieldMask") message.paths = masks.get(message.paths[0]) ?? message.paths;
  for (const [innerType, inner] of messagesIn(type, message)) restoreMasks(innerType, inner, masks);
}

function isWrappedEmpty(any: JsonObject): boolean {
  const value = any.get("value");
  return `${any.get("@type")}`.endsWith("/google.protobuf.Empty") && value instanceof Map && value.size === 0;
}

function mapValues(object: JsonObject, change: (value: Json, name: string) => Json): JsonObject {
  return new Map(Array.from(object, ([name, value]) => [name, change(value, name)]));
}
