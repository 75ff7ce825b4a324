// Reads ProtoJSON text straight into messages, with no tree of JSON in between. By way of the tree, `fromJson` takes
// 1.15 to 1.5 times as long, and 3.5 times on a map tile.
//
// It makes no errors of its own. It gives up on anything unusual, and json/parse.ts then reads the text.

import { int64As } from "../../codec/decode-as.ts";
import { innerPlanOf, type Plan, planOf, Shape, type Slot } from "../../codec/plan.ts";
import { missingField } from "../../codec/reflect.ts";
import type { AnyMessage, Codec, Enumeration } from "../../codec/types.ts";
import { cached } from "../../support/cached.ts";
import { pushItem, sizeProblemOf } from "../../support/size.ts";
import { checkStack } from "../../support/stack.ts";
import { type JsonInput, MAX_JSON_DEPTH, scanValue, scanWord } from "../../syntax/json.ts";
import { Code, expectCode, expectEnd, hasMore, nextCode, type Scan, scanString, take } from "../../syntax/scan-json.ts";
import { Kind, type ScalarType } from "../../wire/scalar-types.ts";
import { newMessage, type Parsing } from "../conversion.ts";
import { holdsNull, readEnum, readMapKey, readScalar } from "../json/parse-scalar.ts";
import { jsonFieldsNamed, jsonNameOf } from "../names.ts";
import { wellKnownOf } from "../well-known.ts";
import { giveUp } from "./decoded-form.ts";

/** Reads a well-known type from its tree of JSON, as the plain reader does. */
type ReadWellKnown = (type: Codec, json: JsonInput, depth: number) => AnyMessage;

interface MessageScan extends Scan {
  parsing: Parsing;
  readWellKnown: ReadWellKnown;
}

/** A key that can mean only one field. */
interface Key {
  slot: Slot;
  /** The key as JSON, in quotes. */
  text: string;
  /** The key that followed this one in the last object, and so will probably follow it again. */
  next: Key | undefined;
}

/** The most keys that are searched for a duplicate. With no limit, the search would take quadratic time. */
const MAX_SEARCHED = 200;

/** Standard JSON, without comments. */
const STRICT = { blank: undefined, refuse: giveUp };

const keyTableOf = /* @__PURE__ */ cached((plan: Plan) => {
  const keys = new Map<string, Key>();
  for (const slot of plan.slots) {
    for (const name of [slot.info.name, jsonNameOf(slot.info)]) {
      const meanings = [...jsonFieldsNamed(plan, name), ...jsonFieldsNamed(plan, name, true)];
      if (meanings.every((field) => field === slot.info)) {
        keys.set(name, { slot, text: JSON.stringify(name), next: undefined });
      }
    }
  }
  // `start` stands for the place before an object's first key.
  const start: Key = { slot: plan.slots[0], text: "", next: undefined };
  return { isWellKnown: wellKnownOf(plan) !== undefined, keys, start };
});

/** Returns undefined if it gives up. */
export function tryFromJson(parsing: Parsing, text: string, readWellKnown: ReadWellKnown): AnyMessage | undefined {
  const scan = { text, index: 0, syntax: STRICT, maxDepth: MAX_JSON_DEPTH, parsing, readWellKnown };
  try {
    const message = scanMessage(scan, parsing.root, planOf(parsing.root), 0);
    expectEnd(scan);
    return message;
  } catch (error) {
    // The plain reader would need several times the memory to find the same.
    if (sizeProblemOf(error)) throw error;
    // If the text is wrong, the plain reader throws an error that has the path.
    return undefined;
  }
}

function scanMessage(scan: MessageScan, type: Codec, plan: Plan, depth: number): AnyMessage {
  const { parsing } = scan;
  const { isWellKnown, keys, start } = keyTableOf(plan);
  if (isWellKnown) return scan.readWellKnown(type, scanTree(scan, depth), depth);
  checkStack(depth);
  if (depth > parsing.maxDepth) giveUp();
  const message = newMessage(parsing, plan);
  expectCode(scan, Code.OpenObject);
  if (!take(scan, Code.CloseObject)) {
    // While the fields come in number order, none can be a duplicate, and `seen` need not be searched.
    const seen: unknown[] = [];
    let highest = -1;
    let last = start;
    do {
      const key = scanKey(scan, keys, last);
      const id = typeof key === "string" ? key : key.slot;
      const index = typeof key === "string" ? -1 : key.slot.index;
      if (index > highest) highest = index;
      else if (seen.length > MAX_SEARCHED || seen.includes(id)) giveUp();
      seen.push(id);
      expectCode(scan, Code.Colon);
      if (typeof key === "string") {
        if (!parsing.ignoreUnknownFields || jsonFieldsNamed(plan, key).length > 0) giveUp();
        scanTree(scan, depth);
      } else {
        scanField(scan, key.slot, message, depth);
        last = key;
      }
    } while (hasMore(scan, Code.CloseObject));
  }
  return plan.requiredCount > 0 && !parsing.allowPartial && missingField(plan, message) ? giveUp() : message;
}

/** Tries the key that followed `last` before, which needs no new string. Returns a string for a key not in `keys`. */
function scanKey(scan: Scan, keys: Map<string, Key>, last: Key): Key | string {
  expectCode(scan, Code.Quote);
  const guess = last.next;
  if (guess && scan.text.startsWith(guess.text, scan.index - 1)) {
    scan.index += guess.text.length - 1;
    return guess;
  }
  const name = scanString(scan);
  last.next = keys.get(name);
  return last.next ?? name;
}

function scanField(scan: MessageScan, slot: Slot, message: AnyMessage, depth: number): void {
  const { shape, property } = slot;
  // Only null starts with "n".
  const isNull = nextCode(scan) === Code.LetterN;
  scan.index--;
  if (isNull && !holdsNull(slot.info)) scanTree(scan, depth);
  else if (shape === Shape.Repeated) scanList(scan, slot, message[property], depth);
  else if (shape === Shape.Map) scanMap(scan, slot, message[property], depth + 1);
  else if (shape !== Shape.Oneof) message[property] = scanItem(scan, slot, depth);
  else message[property] = message[property] ? giveUp() : { case: slot.info.key, value: scanItem(scan, slot, depth) };
}

function scanList(scan: MessageScan, slot: Slot, list: unknown[], depth: number): void {
  expectCode(scan, Code.OpenList);
  if (take(scan, Code.CloseList)) return;
  do pushItem(list, scanItem(scan, slot, depth));
  while (hasMore(scan, Code.CloseList));
}

function scanMap(scan: MessageScan, slot: Slot, map: Map<unknown, unknown>, depth: number): void {
  const { slots } = innerPlanOf(slot);
  expectCode(scan, Code.OpenObject);
  if (take(scan, Code.CloseObject)) return;
  do {
    expectCode(scan, Code.Quote);
    const key = int64As(readMapKey(slots[0].info.type as ScalarType, scanString(scan)), slot.info.decodeAs);
    expectCode(scan, Code.Colon);
    const { size } = map;
    if (map.set(key, scanItem(scan, slots[1], depth)).size === size) giveUp();
  } while (hasMore(scan, Code.CloseObject));
}

function scanItem(scan: MessageScan, slot: Slot, depth: number): unknown {
  const { type, decodeAs } = slot.info;
  if (slot.kind === Kind.Message) return scanMessage(scan, type as Codec, innerPlanOf(slot), depth + 1);
  const json = scanScalar(scan);
  return typeof type === "string" ? int64As(readScalar(type, json), decodeAs) : readEnum(type as Enumeration, json);
}

/** Most numbers are whole and have at most 15 digits, so a double holds them exactly and needs no `JsonNumber`. */
function scanScalar(scan: Scan): JsonInput {
  const first = nextCode(scan);
  if (first === Code.Quote) return scanString(scan);
  const { text } = scan;
  const start = scan.index - 1;
  let end = start;
  let number = 0;
  let code = first;
  for (; code >= Code.Zero && code <= Code.Nine; code = text.charCodeAt(++end)) number = number * 10 + code - Code.Zero;
  const isWhole = code === Code.Comma || code === Code.CloseList || code === Code.CloseObject || code <= Code.Space;
  const maxDigits = first === Code.Zero ? 1 : 15;
  if (!isWhole || end === start || end - start > maxDigits) return scanWord(scan);
  scan.index = end;
  return number;
}

/** A message takes at most two levels of JSON: an object in a list. */
function scanTree(scan: Scan, depth: number): JsonInput {
  return scanValue(scan, 2 * (depth + 1));
}
