import type { Output } from "../bytes/output.ts";
import type { ByteInput } from "../bytes/view.ts";
import { MessageCodec } from "../codec/message.ts";
import { isCodec } from "../codec/reflect.ts";
import type { AnyMessage, Codec, DecodeOptions, EncodeOptions, FieldInfo } from "../codec/types.ts";
import { keepsMethods } from "../codec/wrappers.ts";
import { invalidValue } from "../wire/error.ts";
import { Program } from "./program.ts";
import { writeRoot } from "./runtime/write.ts";
import * as runtime from "./whole-runtime.ts";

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
  if ((type as Partial<Compiled<Codec>>).compiled === true) return type as Compiled<Type>;
  return new CompiledCodec(type, generate(type)) as Codec as Compiled<Type>;
}

interface Generated {
  read: runtime.Read;
  write: runtime.Write;
}

let programCount = 0;

/** Returns undefined if the platform forbids code generation. */
export function generate(type: Codec): Generated | undefined {
  // A mistake in this type's own declarations throws now.
  void type.fields;
  const { source, constants } = new Program(type);
  let load: (imports: typeof runtime, constants: unknown[]) => Generated;
  try {
    // Two types may have the same source. The number keeps an engine from sharing their code and its type feedback.
    load = new Function("runtime", "constants", `// barewire ${programCount++}\n${source}`) as typeof load;
  } catch (error) {
    // That would be our own mistake, and not the platform's refusal.
    if (error instanceof SyntaxError) throw error;
    return undefined;
  }
  return load(runtime, constants);
}

/** The errors of generated code have shorter messages, so the table engine repeats a call that fails. */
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
      if (this.generated !== undefined) return writeRoot(this.generated.write, value, options);
    } catch {
      // The table engine throws below.
    }
    return super.write(value, options);
  }

  protected override read(bytes: ByteInput, options: DecodeOptions | undefined): AnyMessage {
    try {
      if (this.generated !== undefined) return runtime.decodeWith(this.generated.read, bytes, options);
    } catch {
      // The table engine throws below.
    }
    return super.read(bytes, options);
  }
}
