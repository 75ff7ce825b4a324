import type { Declaration } from "../../schema/link/symbols.ts";
import type { Schema } from "../../schema/schema.ts";
import type { ServiceMethod } from "../../schema/service.ts";
import { cached } from "../../support/cached.ts";

const declarationsOf = cached(
  (schema: Schema) => new Map(schema.contents().declarations.map((entry) => [entry.name, entry])),
);

/** The symbol of any kind with exactly this full name. */
export function findDeclaration(schema: Schema, fullName: string): Declaration | undefined {
  return declarationsOf(schema).get(fullName);
}

export function allMethods(schema: Schema): ServiceMethod[] {
  return schema.list("services").flatMap((service) => schema.service(service).methods);
}

export function fullNameOf({ service, method }: ServiceMethod): string {
  return `${service}.${method}`;
}
