import type { Output } from "../bytes/output.ts";
import type { ByteInput } from "../bytes/view.ts";
import { type Decoding, decode, type ReadRoot } from "../codec/decode.ts";
import { type Encoding, encode, type WriteRoot } from "../codec/encode.ts";
import { MessageCodec } from "../codec/message.ts";
import { type Plan, planOf } from "../codec/plan.ts";
import { isCodec } from "../codec/reflect.ts";
import type { AnyMessage, Codec, DecodeOptions, EncodeOptions, FieldInfo } from "../codec/types.ts";
import { keepsMethods } from "../codec/wrappers.ts";
import { invalidValue } from "../wire/error.ts";
import { NO_TAG } from "../wire/tag.ts";
import { Program } from "./program.ts";
import { readerOf } from "./reader.ts";
import * as runtime from "./runtime.ts";
import { writerOf } from "./writer.ts";

/** A codec returned by `compile`. It has the type of the original, plus the property `compiled`. */
export type Compiled<Type> = Type & {
  /**
   * False if no code was generated, as where `new Function` is forbidden. The codec then runs at the original's speed.
   */
  readonly compiled: boolean;
};

/**
 * Returns a faster codec that produces the same values, bytes and errors. It uses `new Function` to generate code for
 * the type and every type nested in it, so call it once. In a Cloudflare Worker, call it at the top level of the
 * module.
 * @example
 * const FastPoint = compile(Point);
 * FastPoint.decode(FastPoint.encode({ x: 1 })); // { x: 1, y: 0 }
 */
export function compile<Type extends Codec<unknown, never>>(type: Type): Compiled<Type> {
  if (!isCodec(type)) throw invalidValue("a codec", type);
  // A wrapper's own `encode` and `decode` must still run, so it cannot be compiled.
  if (!keepsMethods(type)) return Object.create(type, { compiled: { value: false } });
  return new CompiledCodec(type, generate(planOf(type))) as Codec as Compiled<Type>;
}

interface Generated {
  read: ReadRoot;
  write: WriteRoot;
}

interface RootFunctions {
  read(input: Decoding, offset: number, end: number, endTag: number, earlier: undefined, depth: number): AnyMessage;
  write(output: Encoding, at: number, message: AnyMessage, depth: number): number;
}

export function sourceOf(plan: Plan): { source: string; constants: unknown[] } {
  const program = new Program(plan);
  const source = program.source((type, number) => readerOf(program, type, number) + writerOf(program, type, number));
  return { source, constants: program.constants };
}

let programCount = 0;

/** Returns undefined if the platform forbids code generation. */
export function generate(plan: Plan): Generated | undefined {
  const { source, constants } = sourceOf(plan);
  let load: (imports: typeof runtime, constants: unknown[]) => RootFunctions;
  try {
    // Types of one layout have the same source. The number keeps an engine from sharing their code and its type feedback.
    load = new Function("runtime", "constants", `// barewire ${programCount++}\n${source}`) as typeof load;
  } catch (error) {
    // That would be our own mistake, and not the platform's refusal.
    if (error instanceof SyntaxError) throw error;
    return undefined;
  }
  const { read, write } = load(runtime, constants);
  return {
    read: (input) => read(input, 0, input.end, NO_TAG, undefined, 0),
    write(output, _, message) {
      output.length = write(output, 0, message, 0);
    },
  };
}

/**
 * On invalid input, the generated code just stops. The table engine then repeats the call, and throws the precise
 * error.
 */
class CompiledCodec extends MessageCodec {
  readonly compiled: boolean;

  constructor(
    private readonly original: Codec,
    private readonly generated: Generated | undefined,
  ) {
    super(original.name, {});
    this.compiled = generated !== undefined;
  }

  override get fields(): readonly FieldInfo[] {
    return this.original.fields;
  }

  override write(value: AnyMessage, options: EncodeOptions | undefined): Output {
    try {
      return encode(this.plan(), value, options, this.generated?.write);
    } catch {
      return super.write(value, options);
    }
  }

  protected override read(bytes: ByteInput, options: DecodeOptions | undefined): AnyMessage {
    try {
      return decode(this.plan(), bytes, options, this.generated?.read);
    } catch {
      return super.read(bytes, options);
    }
  }
}
