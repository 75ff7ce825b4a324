// Loads what `barewire generate --compiled` prints, with no file and no build.
import * as barewire from "barewire";
import * as runtime from "barewire/runtime";
import { PRECOMPILED_MESSAGES as messages } from "../../src/cli/generate/precompiled.ts";
import { Identifiers } from "../../src/schema/print/typescript/identifiers.ts";
import { printModule } from "../../src/schema/print/typescript/module.ts";
import {
  claimMoreNames,
  claimNames,
  ModuleScope,
  withUsedTypes,
} from "../../src/schema/print/typescript/module-scope.ts";
import { printStandalone } from "../../src/schema/print/typescript/standalone.ts";
import { LANGUAGES } from "../../src/schema/print/typescript/targets.ts";

const [JAVASCRIPT] = LANGUAGES.js;

/** The exports of a schema's single module, such as `Order`, `encodeOrder` and `decodeOrder`. */
export function loadPrecompiled(schema) {
  return run(printStandalone(schema.contents(), JAVASCRIPT, messages));
}

/** The precompiled twin of any codec, even one from `message()`. The types that it reaches need distinct names. */
export function precompile(type) {
  const types = withUsedTypes([type]);
  const identifiers = new Identifiers();
  const names = claimNames(types, identifiers);
  claimMoreNames(names, identifiers, messages);
  const scope = new ModuleScope({ language: JAVASCRIPT, messages, identifiers, names });
  return run(printModule(scope, { sources: [], types, services: [] }))[names.get(type.name).value];
}

function run(module) {
  const exported = [];
  const body = module
    .replace(/^import (\{[^}]*\}) from (".*");$/gm, (_, names, from) => {
      return `const ${names.replaceAll(" as ", ": ")} = arguments[0][${from}];`;
    })
    .replace(/^export (const|function) ([\w$]+)/gm, (_, keyword, name) => {
      exported.push(name);
      return `${keyword} ${name}`;
    })
    .replace(/^export \{([^}]*)\};$/m, (_, aliases) => {
      for (const [, own, alias] of aliases.matchAll(/([\w$]+) as ([\w$]+),/g)) exported.push(`${alias}: ${own}`);
      return "";
    });
  return new Function(`"use strict";\n${body}\nreturn { ${exported} };`)({ barewire, "barewire/runtime": runtime });
}
