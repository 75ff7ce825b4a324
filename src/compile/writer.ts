// Generates a type's `Write`: one `for...in` gathers the object's values into locals and finds stray keys, and then
// each field has its own code, in number order.
import { propertyOf, requiredFieldsOf } from "../codec/reflect.ts";
import type { Codec, FieldInfo } from "../codec/types.ts";
import { type Property, propertiesOf, type Stretch, stretchesOf } from "./properties.ts";
import { declare, each, listOf, quoted, type Scope, when } from "./source.ts";
import { ROOM, writeField, writingVariables } from "./write-field.ts";

export function writerOf(scope: Scope, type: Codec): string {
  const properties = propertiesOf(type.fields);
  const name = scope.functionOf(type, "write");
  const fields = each(stretchesOf(type.fields, properties), (stretch) => writeStretch(scope, type, stretch));
  const gather = ({ name, local }: Property): string => `case ${quoted(name)}: ${local} = held; break;`;
  const localOf = (field: FieldInfo): string => (properties.get(propertyOf(field)) as Property).local;
  return `
    // Only for generated code. Each field first reserves ${ROOM} bytes, enough for a tag, a length and a short string.
    ${scope.exporting}function ${name}(output#:Writing, at#:number, message#:any, depth#:number)#:number {
      if (depth > output.maxDepth || message?.constructor !== #OBJECT) {
        message = #admit(output, message, depth, ${[name, ...keyListsOf(type, properties)].join(", ")});
      }
      ${declare([...Array.from(properties.values(), ({ local }) => local), "unknown"])}
      for (const key in message) {
        const held = message[key] ?? undefined;
        switch (key) {
          ${each(properties.values(), gather)}
          case "$unknown": unknown = held; break;
          default: #refuseKey(output, key);
        }
      }
      ${writingVariables(fields)}
      ${fields}
      ${each(type.fields, (field) => rulesOf(scope, field, localOf(field)))}
      if (unknown === undefined) return at;
      output.length = at;
      #writeUnknown(output, unknown);
      return output.length;
    }`;
}

/** The last arguments of `admit`. */
function keyListsOf({ fields }: Codec, properties: Map<string, Property>): string[] {
  const oneofs = new Set(fields.flatMap(({ oneof }) => oneof ?? []));
  const required = requiredFieldsOf(fields).map(({ key }) => key);
  const lists = [properties.keys(), oneofs, required].map(listOf);
  while (lists.length > 1 && lists.at(-1) === "[]") lists.pop();
  return lists;
}

function writeStretch(scope: Scope, type: Codec, stretch: Stretch): string {
  const [first] = stretch.fields;
  const { local } = stretch.property;
  return `
    if (${local} !== undefined) {
      ${first.oneof === undefined ? writeField(scope, type, first, first.number, local) : writeMembers(scope, type, stretch)}
    }`;
}

/** The first stretch of a oneof also refuses a value that is no member's. */
function writeMembers(scope: Scope, type: Codec, { property, fields }: Stretch): string {
  const caseOf = (field: FieldInfo): string => `
    case ${quoted(field.key)}: {
      ${writeField(scope, type, field, field.number, "value")}
      break;
    }`;
  const refusal = `
    ${each(property.fields.slice(fields.length), ({ key }) => `case ${quoted(key)}: break;`)}
    default: throw #noSuchCase();`;
  const isFirst = fields[0] === property.fields[0];
  return `
    value = ${property.local}.value;
    ${when(isFirst, "if (value === undefined || value === null) throw #noSuchCase();")}
    switch (${property.local}.case) {
      ${each(fields, caseOf)}
      ${when(isFirst, refusal)}
    }`;
}

function rulesOf(scope: Scope, field: FieldInfo, local: string): string {
  const held =
    field.oneof === undefined ? local : `${local}?.case === ${quoted(field.key)} ? ${local}.value : undefined`;
  return `
    ${when(field.label === "required", `if (${local} === undefined && !output.allowPartial) throw #incomplete();`)}
    ${field.check ? `if (!output.allowPartial) ${scope.checkOf?.(field)}(${held});` : ""}`;
}
