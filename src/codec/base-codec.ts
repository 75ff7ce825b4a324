import { finishOutput, type Output } from "../bytes/output.ts";
import type { ByteInput, Bytes } from "../bytes/view.ts";
import type { Declarations } from "./declare.ts";
import { describeFields } from "./describe-fields.ts";
import type { Traits } from "./reflect.ts";
import type { AnyMessage, Codec, DecodeOptions, EncodeOptions, FieldInfo } from "./types.ts";
import { keepsMethods, type Made } from "./wrappers.ts";

/**
 * What the codecs of every engine share. The fields are checked on first use. So a type can refer to itself, and an
 * unused type costs nothing.
 */
export abstract class BaseCodec implements Codec {
  private listed: readonly FieldInfo[] | undefined = undefined;

  constructor(
    readonly name: string,
    private readonly declarations: Declarations,
    private readonly traits?: Traits,
  ) {}

  // These are arrows so that they can be passed on alone, as in `list.map(Person.decode)`.
  readonly encode = (value: AnyMessage, options?: EncodeOptions): Bytes => finishOutput(this.write(value, options));
  readonly decode = (bytes: ByteInput, options?: DecodeOptions): AnyMessage => this.read(bytes, options);
  readonly made: Made = { encode: this.encode, decode: this.decode, is: (type) => type === this };

  get fields(): readonly FieldInfo[] {
    this.listed ??= describeFields(this.name, this.declarations, this.traits);
    return this.listed;
  }

  /** The message in a borrowed buffer, which the caller copies it out of and then releases. */
  abstract write(value: AnyMessage, options: EncodeOptions | undefined): Output;

  protected abstract read(bytes: ByteInput, options: DecodeOptions | undefined): AnyMessage;
}

/** Whether a fast path may use the codec's `write` or `fields` in place of its `encode` and `decode`. */
export function isUnwrapped(type: unknown): type is BaseCodec {
  return type instanceof BaseCodec && type.made.is(type) && keepsMethods(type);
}
