// All that generated code may use. This is `barewire/runtime`, and modules that people have generated go on importing
// it, so it is frozen: a name may be added, but none may go or change its meaning.
//
// Generated code has a `Read` and a `Write` function for each type, which keep their place in a local variable. Of the
// state, it touches only the members of `Reading` and `Writing` that are not marked internal.
export { readAs } from "../../codec/decode-as.ts";
export { checkKeyIsNew, withinEntry } from "../../codec/map-keys.ts";
export { checkUnknownInGroup, keepKnownNumbers, keepUnknown, writeUnknown } from "../../codec/unknown.ts";
export { encodeShort } from "../../wire/fast/short-utf8.ts";
export { viewAt } from "../../wire/fast/source-cache.ts";
export { readLength, widenLength, writeBytes } from "../../wire/length.ts";
export { checkRoom, setEntry } from "../../wire/limits.ts";
export { MESSAGE_SET } from "../../wire/message-set.ts";
export { checkList } from "../../wire/packed.ts";
export { isZeroFrom, writeBool } from "../../wire/scalars.ts";
export { stringAt, writeString } from "../../wire/string.ts";
export { putVarint32 } from "../../wire/varint.ts";
export { type Precompiled, precompiled } from "./codec.ts";
export * from "./lists.ts";
export { markMissing } from "./missing.ts";
export * from "./read.ts";
export * from "./scalars.ts";
export type { Read, Reading, Write, Writing } from "./types.ts";
export * from "./wide.ts";
export {
  admit,
  encodeWith,
  entriesOf,
  enumNumber,
  incomplete,
  noSuchCase,
  OBJECT,
  refuseKey,
  reserveAt,
} from "./write.ts";
