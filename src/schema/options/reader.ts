// Decodes the options of a file or a symbol. Custom options are interpreted only here, so a wrong one never stops a load.
import type { AnyMessage } from "../../codec/types.ts";
import { SchemaError } from "../../formats/error.ts";
import { camelCase } from "../../support/camel-case.ts";
import { WireError } from "../../wire/error.ts";
import { descriptorType } from "../../wkt/built-in/codecs.ts";
import type { Codecs } from "../codecs.ts";
import type { Symbols } from "../link/declare.ts";
import { type LoadFile, withOptionImports } from "../link/imports.ts";
import { link } from "../link/link.ts";
import { Resolver } from "../link/resolve.ts";
import { fault, type SchemaFile, type SymbolScope, symbolNamed } from "../link/symbols.ts";
import { Interpreter, PARTIAL } from "./interpreter.ts";
import type { Owner } from "./owners.ts";

export class OptionsReader {
  private readonly resolver: Resolver;

  constructor(
    files: readonly SchemaFile[],
    private readonly symbols: Symbols,
    private readonly codecs: Codecs,
    load: LoadFile | undefined,
  ) {
    // The files that only options need are linked apart, so that they add nothing to the schema.
    const all = withOptionImports(files, symbols, load);
    if (all.length > files.length) this.symbols = link(all, symbols.lenient);
    this.resolver = new Resolver(this.symbols, all, true);
  }

  /** Decodes anew on each call, so the result shares nothing with the schema. */
  read(owner: Owner): AnyMessage {
    try {
      return this.decode(owner);
    } catch (error) {
      if (error instanceof WireError) {
        throw fault(owner, "name", `a custom option does not fit its type: ${error.message}`);
      }
      // An option from a descriptor is printed and parsed again, and a place in that text would mean nothing.
      if (error instanceof SchemaError && !error.file) throw fault(owner, "name", error.reason);
      throw error;
    }
  }

  private decode(owner: Owner): AnyMessage {
    const { symbols, codecs, resolver } = this;
    const { uninterpretedOption = [], ...stored } = owner.proto.options ?? {};
    const builtIn = descriptorType(camelCase(`_${owner.kind.replace(" ", "_")}_options`));
    const { $unknown, ...standard } = builtIn.decode(builtIn.encode(stored));
    const { $unknown: unknownFeatures, ...features } = standard.features ?? {};

    // protoc stores custom options as extensions, which only the schema's own copy of descriptor.proto knows.
    // That copy may be an old one, so the standard options come from the built-in one.
    const own = symbolNamed(symbols.root, builtIn.name);
    const type = own?.kind === "message" ? codecs.message(own) : builtIn;
    const unknown = builtIn.encode({ $unknown, features: unknownFeatures && { $unknown: unknownFeatures } });
    const custom = type.decode(unknown, PARTIAL);

    const scope = symbolNamed(symbols.root, owner.parent?.name ?? owner.file.proto.package) as SymbolScope;
    const interpreter = new Interpreter(owner, scope, symbols, resolver, codecs);
    for (const option of uninterpretedOption) interpreter.set(type, custom, option);

    const options = { ...custom, ...standard };
    if (standard.features) options.features = { ...custom.features, ...features };
    return options;
  }
}
