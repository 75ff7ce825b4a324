import type { Output } from "../../bytes/output.ts";
import type { ByteInput } from "../../bytes/view.ts";
import { BaseCodec } from "../../codec/base-codec.ts";
import type { Declarations } from "../../codec/declare.ts";
import type { AnyMessage, Codec, DecodeOptions, EncodeOptions } from "../../codec/types.ts";
import type { MessageSetFormat } from "../../wire/message-set.ts";
import { decodeWith } from "./read.ts";
import type { Read, Write } from "./types.ts";
import { writeRoot } from "./write.ts";

/** A codec that `barewire generate --compiled` printed. */
export interface Precompiled<Value, Init> extends Codec<Value, Init> {
  readonly compiled: true;
}

/** What the `.proto` file says of a type besides its fields. */
interface PrintedTraits {
  messageSet?: MessageSetFormat;
  /** Text format skips fields of these names. */
  reservedNames?: readonly string[];
}

class PrecompiledCodec extends BaseCodec {
  readonly compiled = true;

  constructor(
    name: string,
    private readonly reader: Read,
    private readonly writer: Write,
    declarations: Declarations,
    { messageSet, reservedNames }: PrintedTraits,
  ) {
    super(name, declarations, { messageSet, reservedNames: new Set(reservedNames) });
  }

  write(value: AnyMessage, options: EncodeOptions | undefined): Output {
    return writeRoot(this.writer, value, options);
  }

  protected read(bytes: ByteInput, options: DecodeOptions | undefined): AnyMessage {
    return decodeWith(this.reader, bytes, options);
  }
}

/** Makes a codec of generated functions. The declarations give it the `fields` that JSON and the tools go by. */
export function precompiled<Value, Init>(
  name: string,
  read: Read,
  write: Write,
  declarations: Declarations,
  traits: PrintedTraits = {},
): Precompiled<Value, Init> {
  return new PrecompiledCodec(name, read, write, declarations, traits) as Codec as Precompiled<Value, Init>;
}
