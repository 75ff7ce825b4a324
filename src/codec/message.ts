import type { ByteInput, Bytes } from "../bytes/view.ts";
import type { Declarations } from "./declare.ts";
import { decode } from "./decode.ts";
import { encode } from "./encode.ts";
import type { MessageInit, MessageValue } from "./infer.ts";
import { makePlan, type Plan, type PlannedCodec } from "./plan.ts";
import type { AnyMessage, Codec, DecodeOptions, EncodeOptions, FieldInfo } from "./types.ts";

/**
 * What `message` returns. A decoded value is an init too, and saying so spares TypeScript a comparison through every
 * type that it leads to.
 */
export interface DeclaredCodec<D> extends Codec<MessageValue<D>, MessageInit<D> | MessageValue<D>> {}

export class MessageCodec implements PlannedCodec {
  private planned: Plan | undefined = undefined;

  constructor(
    readonly name: string,
    private readonly declarations: Declarations,
  ) {}

  // These are arrows so that they can be passed on alone, as in `list.map(Person.decode)`.
  readonly encode = (value: AnyMessage, options?: EncodeOptions): Bytes => encode(this.plan(), value, options);
  readonly decode = (bytes: ByteInput, options?: DecodeOptions): AnyMessage => decode(this.plan(), bytes, options);

  get fields(): readonly FieldInfo[] {
    return this.plan().fields;
  }

  plan(): Plan {
    this.planned ??= makePlan(this.name, this.declarations, message as (name: string, fields: object) => Codec);
    return this.planned;
  }
}

/**
 * Declares a message type. The declarations are checked on first use.
 * @example
 * const Point = message("Point", { x: field(1, "sint32"), y: field(2, "sint32") });
 * Point.decode(Point.encode({ x: -1 })); // { x: -1, y: 0 }
 */
export function message<D extends Declarations>(name: string, fields: D): DeclaredCodec<D> {
  return new MessageCodec(name, fields) as Codec as DeclaredCodec<D>;
}
