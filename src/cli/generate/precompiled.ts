// `generate --compiled`: prints each message as the code that `compile` would make of it.
import { traitsOf } from "../../codec/reflect.ts";
import type { Codec, Enumeration } from "../../codec/types.ts";
import { functionsOf } from "../../compile/generate.ts";
import { type Scope, wordOf } from "../../compile/source.ts";
import { block, braces, paragraphs } from "../../schema/print/lines.ts";
import { declarationLines } from "../../schema/print/typescript/declarations.ts";
import { docComment } from "../../schema/print/typescript/docs.ts";
import type { MessagePrinter, ModuleScope } from "../../schema/print/typescript/module-scope.ts";
import { literal, PURE } from "../../schema/print/typescript/syntax.ts";

export const PRECOMPILED_MESSAGES: MessagePrinter = {
  print(module, type) {
    const scope = new CodeScope(module);
    // Only other generated modules call a `Read` or a `Write`, so a `.d.ts` leaves them out.
    const code = module.language.extension === "d.ts" ? [] : functionsOf(scope, type);
    return paragraphs([...publicFunctions(scope, type), code, ...scope.helpers, codecConstant(scope, type)]);
  },
  moreNames: (name) => ({
    encode: `encode${name}`,
    decode: `decode${name}`,
    read: `read${wordOf(name)}`,
    write: `write${wordOf(name)}`,
  }),
  aliasedRoles: ["encode", "decode"],
  printsWellKnown: true,
};

/** A module, as the generator sees it while it prints one message. */
class CodeScope implements Scope {
  readonly exporting: string;
  readonly isTyped: boolean;
  readonly helpers: string[][] = [];

  constructor(readonly module: ModuleScope) {
    this.exporting = module.options.importOf ? "export " : "";
    this.isTyped = module.language.extension !== "js";
  }

  runtime(name: string): string {
    return this.module.importFrom("barewire/runtime", name, /^[A-Z][a-z]/.test(name));
  }

  functionOf(type: Codec, role: "read" | "write"): string {
    return this.module.nameOf(type, role);
  }

  enumeration(type: Enumeration): string {
    const name = this.module.nameOf(type);
    // Only a name with a small first letter can be that of a local.
    if (!/^[a-z]/.test(name)) return name;
    const getter = this.claim(`get_${name}`);
    this.helpers.push([`const ${getter} = () => ${name};`]);
    return `${getter}()`;
  }

  claim(wanted: string): string {
    return this.module.options.identifiers.claim(wanted);
  }
}

function publicFunctions(scope: CodeScope, type: Codec): string[][] {
  const { module } = scope;
  const { deprecated } = module.docs.of(type.name);
  const name = module.nameOf(type);
  const library = (name: string) => (): string => module.library(name);
  // The types are functions, as naming one imports it.
  const typed = (text: string, typeOf: () => string): string => (scope.isTyped ? `${text}: ${typeOf()}` : text);
  const declare = (
    role: string,
    first: string,
    options: string,
    result: () => string,
    body: () => string,
  ): string[] => {
    const summary = `Like \`${name}.${role}\`, but a bundle gets only the code that this function needs.`;
    const doc = module.language.types(() => docComment({ lines: [summary], deprecated }));
    const last = scope.isTyped ? `options?: ${module.library(options)}` : "options";
    const heading = typed(`function ${module.nameOf(type, role)}(${first}, ${last})`, result);
    if (module.language.extension === "d.ts") return [...doc, `export declare ${heading};`];
    return [...doc, ...block(`export ${heading}`, [`return ${body()};`])];
  };
  return [
    declare(
      "encode",
      typed("value", () => module.nameOf(type, "init")),
      "EncodeOptions",
      library("Bytes"),
      () => `${scope.runtime("encodeWith")}(${scope.functionOf(type, "write")}, value, options)`,
    ),
    declare(
      "decode",
      typed("bytes", library("ByteInput")),
      "DecodeOptions",
      () => name,
      () => `${scope.runtime("decodeWith")}(${scope.functionOf(type, "read")}, bytes, options)`,
    ),
  ];
}

function codecConstant(scope: CodeScope, type: Codec): string[] {
  const { module } = scope;
  const name = module.nameOf(type);
  const codecType = (): string[] => [`${scope.runtime("Precompiled")}<${name}, ${module.nameOf(type, "init")}>`];
  const call = (): string[] => {
    const first = [literal(type.name), scope.functionOf(type, "read"), scope.functionOf(type, "write")].join(", ");
    const last = traitsOf(type).messageSet ? `, ${scope.runtime("MESSAGE_SET")})` : ")";
    return braces(`${PURE}${scope.runtime("precompiled")}(${first}, `, declarationLines(module, type), last);
  };
  const { deprecated } = module.docs.of(type.name);
  return [
    ...module.language.types(() => docComment({ deprecated })),
    ...module.language.constant(name, codecType, call),
  ];
}
