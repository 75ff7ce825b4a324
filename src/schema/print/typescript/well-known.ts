import type { ModuleScope, Type } from "./module-scope.ts";

const IN_WKT =
  /^google\.protobuf\.(Any|Duration|Empty|FieldMask|Struct|Timestamp|(|List|Null|Double|Float|U?Int(32|64)|Bool|String|Bytes)Value)$/;

/** The name under which `barewire/wkt` exports the type, if it does. */
export function nameInWkt({ name }: Type): string | undefined {
  return IN_WKT.exec(name)?.[1];
}

/**
 * If the module of a well-known file stands in for `barewire/wkt`, the line that gives one of its types that entry's
 * meaning. A single module never imports that entry, and so has types of its own.
 */
export function wktAlias(scope: ModuleScope, type: Type, role: "value" | "init"): string[] | undefined {
  const { messages, importOf } = scope.options;
  const name = messages.printsWellKnown && importOf && nameInWkt(type);
  if (!name) return undefined;
  return [`export type ${scope.nameOf(type, role)} = import("barewire/wkt").${name}${role === "init" ? "Init" : ""};`];
}
