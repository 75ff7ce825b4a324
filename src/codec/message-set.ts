import { MESSAGE_SET } from "../wire/message-set.ts";
import type { Field, FieldType } from "./declare.ts";
import { type DeclaredCodec, MessageCodec } from "./message.ts";
import type { Codec } from "./types.ts";

/**
 * Declares a proto2 message with `message_set_wire_format`. Its fields are its extensions, and each is a message.
 * @example messageSet("Bag", { "[shop.Note.item]": field(100, Note) })
 */
export function messageSet<D extends Record<string, Field<Exclude<FieldType, string>, "implicit" | "optional">>>(
  name: string,
  extensions: D,
): DeclaredCodec<D> {
  return new MessageCodec(name, extensions, { messageSet: MESSAGE_SET }) as Codec as DeclaredCodec<D>;
}
