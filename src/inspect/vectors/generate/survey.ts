// Reads a vector as a decoder would. Tags and limits are decided here, from the bytes, so no family can get them wrong.
import {
  acceptsValue,
  acceptsWireType,
  fieldByNumber,
  isCodec,
  type MessageType,
  traitsOf,
  wireTypeOfField,
} from "../../../codec/reflect.ts";
import type { FieldInfo } from "../../../codec/types.ts";
import { EGROUP, I32, I64, LEN, SGROUP, VARINT } from "../../../wire/tag.ts";
import { decodeVarint } from "../../../wire/varint.ts";
import { unlessRejected } from "../compare.ts";
import { entryOf, type Limits } from "./limits.ts";
import { hasContent, isList } from "./write.ts";

export interface Survey {
  hasUnknownFields: boolean;
  hasGroups: boolean;
  hasMerge: boolean;
  /** An encoder may write a map's entries in any order. */
  hasSeveralEntries: boolean;
  breaksLimits: boolean;
}

/** What a decoder holds for one field, or one oneof, of a message. Copies that merge share it. */
interface Slot {
  field: FieldInfo;
  count: number;
  inner: Slots;
}
type Slots = Map<string | number, Slot>;

const UNKNOWN_TYPE: MessageType = { name: "", fields: [] };

/** Damaged bytes are read up to the damage. */
export function survey(root: MessageType, bytes: Uint8Array, limits: Limits): Survey {
  const found: Survey = {
    hasUnknownFields: false,
    hasGroups: false,
    hasMerge: false,
    hasSeveralEntries: false,
    breaksLimits: false,
  };
  const fixedCounts: [Slot, number][] = [];
  let position = 0;

  function readVarint(): bigint {
    const { value, length } = decodeVarint(bytes, position);
    position += length;
    return value;
  }

  /** False for a number that a closed enum has no name for. */
  function readNumber(wireType: number, field?: FieldInfo): boolean {
    if (wireType !== VARINT) {
      position += wireType === I32 ? 4 : 8;
      return true;
    }
    const value = Number(BigInt.asIntN(32, readVarint()));
    return !field || acceptsValue(field.type, value);
  }

  function count(type: MessageType, field: FieldInfo, slots: Slots): Slot {
    const { maxItems, isFixedCount, isIgnored } = limits.of(type, field);
    const key = field.oneof ?? field.number;
    let slot = slots.get(key);
    if (slot?.field !== field) {
      slot = { field, count: 0, inner: new Map() };
      slots.set(key, slot);
      if (isFixedCount) fixedCounts.push([slot, maxItems]);
    }
    slot.count++;
    found.hasUnknownFields ||= isIgnored;
    found.breaksLimits ||= isList(field) && slot.count > maxItems;
    found.hasSeveralEntries ||= field.label === "map" && slot.count > 1;
    found.hasMerge ||= !isList(field) && isCodec(field.type) && slot.count > 1;
    return slot;
  }

  function readKnown(type: MessageType, field: FieldInfo, wireType: number, limit: number, slots: Slots): void {
    const end = wireType === LEN ? Math.min(Number(readVarint()) + position, limit) : limit;
    const { maxLength, isFixedLength, isFixedCount } = limits.of(type, field);
    if (field.keyType || isCodec(field.type)) {
      const { inner } = count(type, field, slots);
      readMessage(
        field.keyType ? entryOf(type, field) : (field.type as MessageType),
        end,
        isList(field) ? new Map() : inner,
      );
    } else if (hasContent(field)) {
      count(type, field, slots);
      found.breaksLimits ||= isFixedLength ? end - position !== maxLength : end - position > maxLength;
      position = end;
    } else if (wireType === LEN && position === end) {
      found.breaksLimits ||= isFixedCount;
    } else {
      do {
        if (readNumber(wireTypeOfField(field), field)) count(type, field, slots);
        else found.hasUnknownFields = true;
      } while (wireType === LEN && position < end);
    }
  }

  function readMessage(type: MessageType, end: number, slots: Slots): void {
    while (position < end) {
      const tag = Number(readVarint());
      const wireType = tag % 8;
      found.hasGroups ||= wireType === SGROUP || wireType === EGROUP;
      if (wireType === EGROUP) return;
      if (traitsOf(type).messageSet && wireType === SGROUP) {
        // An item is the tag of its number, the number, the tag of its message, the message, and an end tag.
        const [, number] = [readVarint(), readVarint(), readVarint()];
        readKnown(type, fieldByNumber(type, Number(number)) as FieldInfo, LEN, end, slots);
        position++;
        continue;
      }
      const field = fieldByNumber(type, Math.floor(tag / 8));
      if (field && acceptsWireType(field, wireType)) {
        readKnown(type, field, wireType, end, slots);
        continue;
      }
      found.hasUnknownFields = true;
      if (wireType === SGROUP) readMessage(UNKNOWN_TYPE, end, new Map());
      else if (wireType === LEN) {
        const length = Number(readVarint());
        found.breaksLimits ||= length > limits.maxLength;
        position += length;
      } else if (wireType === VARINT || wireType === I32 || wireType === I64) readNumber(wireType);
      else position = end;
    }
  }

  unlessRejected(() => readMessage(root, bytes.length, new Map()));
  found.breaksLimits ||= fixedCounts.some(([slot, expected]) => slot.count !== expected);
  return found;
}
