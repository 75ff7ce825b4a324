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
import { nameInWkt } from "../../schema/print/typescript/tree.ts";
import { cached } from "../../support/cached.ts";

export const PRECOMPILED_MESSAGES: MessagePrinter = {
  print(module, type) {
    const scope = codeScopeOf(module);
    // Only other generated modules call a `Read` or a `Write`, so a `.d.ts` leaves them out.
    const code = module.language.extension === "d.ts" ? [] : functionsOf(scope, type);
    return paragraphs([
      encodeFunction(scope, type),
      decodeFunction(scope, type),
      code,
      ...scope.helpers.splice(0),
      codecConstant(scope, type),
    ]);
  },
  moreNames: (name) => ({
    encode: `encode${name}`,
    decode: `decode${name}`,
    read: `read${wordOf(name)}`,
    write: `write${wordOf(name)}`,
  }),
  aliasedRoles: ["encode", "decode"],
  // The codecs of `barewire/wkt` would bring the table engine. Their types stay, except in a single module, which
  // always has its own.
  printsWellKnown: true,
  aliasOf(module, type, role) {
    const name = module.options.importOf && nameInWkt(type);
    if (!name) return undefined;
    const suffix = role === "init" ? "Init" : "";
    return [`export type ${module.nameOf(type, role)} = import("barewire/wkt").${name}${suffix};`];
  },
};

const codeScopeOf = cached((module: ModuleScope) => new CodeScope(module));

/** A module, as the generator sees it. */
class CodeScope implements Scope {
  readonly exporting: string;
  readonly isTyped: boolean;
  /** Declarations that are still to be printed. */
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
    return /^[a-z]/.test(name) ? `${this.getterOf(type)}()` : name;
  }

  private readonly getterOf = cached((type: Enumeration) => {
    const name = this.module.nameOf(type);
    const getter = this.claim(`get_${name}`);
    this.helpers.push([`const ${getter} = () => ${name};`]);
    return getter;
  });

  claim(wanted: string): string {
    return this.module.options.identifiers.claim(wanted);
  }
}

function encodeFunction(scope: CodeScope, type: Codec): string[] {
  const { module } = scope;
  const typed = (): string =>
    `(value: ${module.nameOf(type, "init")}, options?: ${module.library("EncodeOptions")}): ${module.library("Bytes")}`;
  return publicFunction(
    scope,
    type,
    "encode",
    scope.isTyped ? typed() : "(value, options)",
    () => `${scope.runtime("encodeWith")}(${scope.functionOf(type, "write")}, value, options)`,
  );
}

function decodeFunction(scope: CodeScope, type: Codec): string[] {
  const { module } = scope;
  const typed = (): string =>
    `(bytes: ${module.library("ByteInput")}, options?: ${module.library("DecodeOptions")}): ${module.nameOf(type)}`;
  return publicFunction(
    scope,
    type,
    "decode",
    scope.isTyped ? typed() : "(bytes, options)",
    () => `${scope.runtime("decodeWith")}(${scope.functionOf(type, "read")}, bytes, options)`,
  );
}

/** `call` is a function, as naming something imports it, and a `.d.ts` has no bodies. */
function publicFunction(
  { module }: CodeScope,
  type: Codec,
  role: string,
  signature: string,
  call: () => string,
): string[] {
  const summary = `Like \`${module.nameOf(type)}.${role}\`, but a bundle gets only the code that this function needs.`;
  const { deprecated } = module.docs.of(type.name);
  const doc = module.language.types(() => docComment({ lines: [summary], deprecated }));
  const heading = `function ${module.nameOf(type, role)}${signature}`;
  if (module.language.extension === "d.ts") return [...doc, `export declare ${heading};`];
  return [...doc, ...block(`export ${heading}`, [`return ${call()};`])];
}

function codecConstant(scope: CodeScope, type: Codec): string[] {
  const { module } = scope;
  const name = module.nameOf(type);
  const codecType = (): string[] => [`${scope.runtime("Precompiled")}<${name}, ${module.nameOf(type, "init")}>`];
  const call = (): string[] => {
    const first = [literal(type.name), scope.functionOf(type, "read"), scope.functionOf(type, "write")].join(", ");
    const { messageSet, reservedNames = [] } = traitsOf(type);
    const reserved = [...reservedNames].map((reservedName) => literal(reservedName));
    const traits = [
      messageSet && `messageSet: ${scope.runtime("MESSAGE_SET")}`,
      reserved.length > 0 && `reservedNames: [${reserved.join(", ")}]`,
    ].filter(Boolean);
    const last = traits.length > 0 ? `, { ${traits.join(", ")} })` : ")";
    return braces(`${PURE}${scope.runtime("precompiled")}(${first}, `, declarationLines(module, type), last);
  };
  const { deprecated } = module.docs.of(type.name);
  return [
    ...module.language.types(() => docComment({ deprecated })),
    ...module.language.constant(name, codecType, call),
  ];
}
