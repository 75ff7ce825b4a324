// The tools are about bytes, where any 64-bit value is valid. So they use a copy of a codec that has no `decodeAs`.
import { int64As } from "../codec/decode-as.ts";
import { MessageCodec } from "../codec/message.ts";
import { getField, isCodec, setField, TRAITS, type Traits, traitsOf } from "../codec/reflect.ts";
import type { AnyMessage, Codec, FieldInfo } from "../codec/types.ts";
import { attempt } from "../support/attempt.ts";
import { cached } from "../support/cached.ts";

/** The codec itself, unless it can lead to a field with `decodeAs`. */
export const withBigints = /* @__PURE__ */ cached(
  (type: Codec): Codec => (reachesDecodeAs(type) ? copyOf(type) : type),
);

function reachesDecodeAs(root: Codec): boolean {
  const types = new Set([root]);
  for (const type of types) {
    // A wrong declaration is an error only when a value of its type is met.
    const fields = attempt(() => type.fields);
    if (!fields) continue;
    const { usesDecodeAs } = traitsOf(type);
    if (usesDecodeAs) return true;
    // A schema answers for all its types, which spares making their codecs.
    if (usesDecodeAs === false) continue;
    for (const field of fields) {
      if (field.decodeAs) return true;
      if (isCodec(field.type)) types.add(field.type);
    }
  }
  return false;
}

const copyOf = /* @__PURE__ */ cached((type: Codec): Codec => new BigintCodec(type));

class BigintCodec extends MessageCodec {
  private copied: readonly FieldInfo[] | undefined = undefined;

  constructor(private readonly original: Codec) {
    super(original.name, {});
  }

  override get fields(): readonly FieldInfo[] {
    this.copied ??= copyFields(this.original);
    return this.copied;
  }
}

function copyFields(parent: Codec): FieldInfo[] {
  const fields = parent.fields.map((field): FieldInfo => {
    const { type, holds } = field;
    return {
      ...field,
      decodeAs: undefined,
      type: isCodec(type) ? copyOf(type) : type,
      holds: typeof holds === "function" ? (siblings) => holds(asDeclared(parent, siblings)) : holds,
    };
  });
  const own = traitsOf(parent);
  const findMessage = (name: string): Codec | undefined => {
    const found = own.findMessage?.(name);
    return found && copyOf(found);
  };
  const traits: Traits = { ...own, findMessage, usesDecodeAs: false };
  return Object.defineProperty(fields, TRAITS, { value: traits });
}

/** A `holds` function expects what its own codec decodes. A value that no number holds stays a bigint. */
function asDeclared({ fields }: Codec, siblings: AnyMessage): AnyMessage {
  const converted = { ...siblings };
  for (const field of fields) {
    const value = attempt(() => int64As(getField(siblings, field), field.decodeAs));
    if (value !== undefined) setField(converted, field, value);
  }
  return converted;
}
