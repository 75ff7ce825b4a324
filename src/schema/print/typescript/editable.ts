// Declarations as one would write them by hand. Their types are inferred, so a field is renamed in one place.
import type { Codec } from "../../../codec/types.ts";
import { paragraphs, textOf } from "../lines.ts";
import { messageConstant } from "./declarations.ts";
import { Identifiers } from "./identifiers.ts";
import { claimNames, ModuleScope, type ModuleScopeOptions, withUsedTypes } from "./module-scope.ts";

/** Prints a message and the messages that it uses. None of them may use an enum. */
export function printEditable(root: Codec, noteOn: ModuleScopeOptions["noteOn"]): string {
  const types = withUsedTypes([root]) as Codec[];
  const identifiers = new Identifiers();
  const scope = new ModuleScope({ identifiers, names: claimNames([root, ...types], identifiers), noteOn });
  const parts = types.map((type) => {
    if (scope.declared.has(type.name)) return [];
    const name = scope.nameOf(type);
    const lines = [...messageConstant(scope, type), `export type ${name} = ${scope.library("Infer")}<typeof ${name}>;`];
    scope.declared.add(type.name);
    return lines;
  });
  return textOf(paragraphs([scope.importLines(), ...parts]));
}
