// Generates the parts of a type with many fields, for the loops of runtime/wide.ts.
import { filledFieldsOf, propertyOf, traitsOf } from "../codec/reflect.ts";
import type { Codec, FieldInfo } from "../codec/types.ts";
import { casesOf, type ReaderContext, readingVariables, tagOfField } from "./read-field.ts";
import { access, defaultCodeOf, each, keyOf, PURE, quoted, type Scope, usedIn, when } from "./source.ts";
import { writeField, writingVariables } from "./write-field.ts";

const FIELDS_PER_PART = 32;

function partsOf({ fields }: Codec): FieldInfo[][] {
  return Array.from({ length: Math.ceil(fields.length / FIELDS_PER_PART) }, (_, index) =>
    fields.slice(index * FIELDS_PER_PART, (index + 1) * FIELDS_PER_PART),
  );
}

/** Declares the `WideType` as `name`. */
export function wideTypeOf(type: Codec, name: string): string {
  const entryOf = (field: FieldInfo): string => {
    const { key, oneof, label } = field;
    const members = [`tag: ${tagOfField(field)}`, `key: ${quoted(key)}`];
    if (oneof !== undefined) members.push(`oneof: ${quoted(oneof)}`);
    if (label === "required" || label === "repeated") members.push(`label: ${quoted(label)}`);
    return `{ ${members.join(", ")} },`;
  };
  return `
    const ${name}#:WideType = {
      name: ${quoted(`${type.name}`)},
      fields: [
        ${each(type.fields, entryOf)}
      ],
      ${when(traitsOf(type).messageSet, "messageSet: #MESSAGE_SET,")}
    };`;
}

/** TypeScript may be set to refuse an unused parameter, unless its name starts with an underscore. */
function parametersOf(body: string, types: Record<string, string>): string {
  const used = usedIn(body, Object.keys(types));
  return Object.entries(types)
    .map(([name, type]) => `${when(!used.includes(name), "_")}${name}#:${type}`)
    .join(", ");
}

const READ_PARAMETERS = {
  input: "Reading",
  offset: "number",
  end: "number",
  depth: "number",
  message: "any",
  tag: "number",
  start: "number",
};

/** The parts store each value in the message at once, so a later copy of the message costs only its own bytes. */
export function wideReaderOf(scope: Scope, type: Codec, wideType: string): string {
  const name = scope.functionOf(type, "read");
  const placeOf = (field: FieldInfo): string => access("message", propertyOf(field));
  const context: ReaderContext = { scope, type, placeOf, rest: "message", helpers: [] };
  const parts = partsOf(type).map((fields, index) => {
    const part = scope.claim(`${name}_${index + 1}`);
    const body = `
      switch (tag) {
        ${each(fields, (field) => casesOf(context, field))}
        default: return -1;
      }`;
    context.helpers.push(`
      function ${part}(${parametersOf(body, READ_PARAMETERS)})#:number {
        ${readingVariables(body)}
        ${body}
        return offset;
      }`);
    return fields.map(() => `${part},`).join("\n");
  });
  return `
    ${scope.exporting}const ${name}#:Read = ${PURE}#wideReader(${wideType}, [
      ${parts.join("\n")}
    ], () => ({
      ${each(filledFieldsOf(type.fields), (field) => `${keyOf(propertyOf(field))}: ${defaultCodeOf(field)},`)}
    }));
    ${context.helpers.join("\n")}`;
}

const WRITE_PARAMETERS = { output: "Writing", at: "number", held: "any", depth: "number", number: "number" };

/**
 * Fields that differ only in their numbers share a function. With code of its own for each of 200 fields, a type no
 * longer fits the processor's cache, and loses to the table engine.
 */
export function wideWriterOf(scope: Scope, type: Codec, wideType: string): string {
  const name = scope.functionOf(type, "write");
  const namesByBody = new Map<string, string>();
  const writers = type.fields.map((field) => {
    const body = writeField(scope, type, field, "number", "held");
    if (!namesByBody.has(body)) namesByBody.set(body, scope.claim(`${name}_${namesByBody.size + 1}`));
    return namesByBody.get(body);
  });
  const functionOf = ([body, writer]: [string, string]): string => `
    function ${writer}(${parametersOf(body, WRITE_PARAMETERS)})#:number {
      ${writingVariables(body)}
      ${body}
      return at;
    }`;
  return `
    ${scope.exporting}const ${name}#:Write = ${PURE}#wideWriter(${wideType}, [
      ${each(writers, (writer) => `${writer},`)}
    ]);
    ${each(namesByBody, functionOf)}`;
}
