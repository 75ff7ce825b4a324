// Start here. A codec is made in three steps, each in its own file:
//
//   declare.ts           `field(1, "string")` and the others record what the user wrote
//   describe-fields.ts   checks that, and makes the public `fields`, whose meaning reflect.ts gives
//   plan.ts              lays the fields out as a table, which encode.ts and decode.ts loop over
//
// For speed, those loops have `x === undefined` for `!x`, `flag === true` for `flag`, and `{ 0: a }` for `[a]`.

import type { Output } from "../bytes/output.ts";
import type { ByteInput } from "../bytes/view.ts";
import { BaseCodec } from "./base-codec.ts";
import type { Declarations } from "./declare.ts";
import { decode } from "./decode.ts";
import { encode } from "./encode.ts";
import type { MessageInit, MessageValue } from "./infer.ts";
import { type Plan, planOf } from "./plan.ts";
import type { IsInferred, Shared, TypesIn } from "./shared-declarations.ts";
import type { AnyMessage, Codec, DecodeOptions, EncodeOptions } from "./types.ts";

/**
 * What `message` returns. `encode` takes the loose `MessageInit`, which every decoded `MessageValue` also fits. Naming
 * both in the union spares TypeScript from proving that through every nested type.
 */
export interface DeclaredCodec<D> extends Codec<MessageValue<D>, MessageInit<D> | MessageValue<D>> {
  /** Never set at run time. It distinguishes this type from a codec whose values have named types. */
  readonly "~inferred"?: undefined;
}

/**
 * `DeclaredCodec<D>`, in the form that is shortest in a `.d.ts`. Declarations that name a type through a function stay
 * as they are, as looking into one that is still being inferred would make it `any`.
 */
export type CodecOf<D> = true extends IsLazy<TypesIn<D>> ? DeclaredCodec<D> : SharedOr<Shared<D>, D>;

// `S` is a parameter because `DeclaredCodec<Shared<D>>` would be a lazy type, printed as `any` below ten levels.
type SharedOr<S, D> = [S] extends [never]
  ? DeclaredCodec<D>
  : DeclaredCodec<S> extends infer Short extends DeclaredCodec<D>
    ? Short
    : DeclaredCodec<D>;

type IsLazy<T> = T extends CallableFunction
  ? true
  : IsInferred<T> extends true
    ? T extends DeclaredCodec<infer D>
      ? IsLazy<TypesIn<D>>
      : true
    : false;

/** The table engine's codec. Its plan is made on first use. */
export class MessageCodec extends BaseCodec {
  private planned: Plan | undefined = undefined;

  plan(): Plan {
    this.planned ??= planOf(this);
    return this.planned;
  }

  write(value: AnyMessage, options: EncodeOptions | undefined): Output {
    return encode(this.plan(), value, options);
  }

  protected read(bytes: ByteInput, options: DecodeOptions | undefined): AnyMessage {
    return decode(this.plan(), bytes, options);
  }
}

/**
 * Declares a message type and returns its codec. A mistake in the declarations throws when the codec is first used.
 * @example
 * const Point = message("Point", { x: field(1, "sint32"), y: field(2, "sint32") });
 * Point.decode(Point.encode({ x: -1 })); // { x: -1, y: 0 }
 */
export function message<D extends Declarations>(name: string, fields: D): CodecOf<D> {
  return new MessageCodec(name, fields) as Codec as CodecOf<D>;
}
