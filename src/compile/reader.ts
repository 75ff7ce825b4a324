// Generates a type's `Read`: a `switch` on the whole tag, with each property in a local, and the object built once at
// the end. Until then, `rest` stands in for it and collects `$unknown`.
import { acceptsRun, filledFieldsOf, propertyOf, requiredFieldsOf } from "../codec/reflect.ts";
import type { Codec, FieldInfo } from "../codec/types.ts";
import { LEN } from "../wire/tag.ts";
import { type Property, propertiesOf, type Stretch, stretchesOf } from "./properties.ts";
import { casesOf, type ReaderContext, tagLoop, tagOfField } from "./read-field.ts";
import { access, declare, defaultCodeOf, each, keyOf, PURE, quoted, type Scope, tagOf, when } from "./source.ts";

/** How many properties V8 has room for in `{}`. */
const ROOM_IN_EMPTY_OBJECT = 4;

export function readerOf(scope: Scope, type: Codec): string {
  const { fields } = type;
  const properties = propertiesOf(fields);
  const placeOf = (field: FieldInfo): string => (properties.get(propertyOf(field)) as Property).local;
  const context: ReaderContext = { scope, type, placeOf, rest: "(rest ??= {})", helpers: [] };
  const cases = each(fields, (field) => casesOf(context, field));
  const steps = fields.flatMap((field) => stepsOf(field, placeOf(field)));
  const markOf = (field: FieldInfo): string =>
    `if (${placeOf(field)} === undefined) #markMissing(input, message, ${quoted(`${type.name}.${field.key}`)});`;
  const loads = each(properties.values(), ({ name, local }) => `${local} = ${access("earlier", name)};`);
  const defaultCount = filledFieldsOf(fields).length;
  const name = scope.functionOf(type, "read");
  return `
    // Only for generated code. Reads the fields from offset to end, and merges them into earlier, if that is given.
    ${scope.exporting}function ${name}(input#:Reading, offset#:number, end#:number, depth#:number, earlier#:any)#:any {
      #enter(input, offset, depth, ${defaultCount > 0 ? `earlier === undefined ? ${defaultCount} : 0` : 0});
      let rest#:any = earlier;
      ${declare(Array.from(properties.values(), ({ local }) => local))}
      ${when(loads, `if (earlier !== undefined) {\n${loads}\n}`)}
      ${tagLoop(cases, `offset = #readOther(input, start, end, depth, ${context.rest});`, steps)}
      ${buildMessage(context, stretchesOf(fields, properties))}
      if (rest !== undefined) #moveUnknown(input, rest, message);
      ${requiredFieldsOf(fields).map(markOf).join("\nelse ")}
      return message;
    }
    ${context.helpers.join("\n")}`;
}

/** What each of the field's tags adds to the path of an error. */
function stepsOf(field: FieldInfo, local: string): string[] {
  const key = quoted(field.key);
  const step = `${tagOfField(field)}: ${field.label === "repeated" ? `#nextItem(${key}, ${local})` : key},`;
  return acceptsRun(field) ? [step, `${tagOf(field.number, LEN)}: ${key},`] : [step];
}

/** Declares `message`, with its keys in number order. */
function buildMessage({ scope, type, helpers }: ReaderContext, stretches: Stretch[]): string {
  const filled = new Set(filledFieldsOf(type.fields));
  const isFilled = ({ fields }: Stretch): boolean => filled.has(fields[0]);
  const orDefault = ({ property, fields }: Stretch): string => `${property.local} ?? ${defaultCodeOf(fields[0])}`;
  if (stretches.every(isFilled)) {
    return `
      const message#:any = {
        ${each(stretches, (stretch) => `${keyOf(stretch.property.name)}: ${orDefault(stretch)},`)}
      };`;
  }
  let empty = "{}";
  if (stretches.length > ROOM_IN_EMPTY_OBJECT) {
    const name = scope.claim(`${scope.functionOf(type, "read")}_Plain`);
    helpers.push(`const ${name} = ${PURE}#plainConstructor();`);
    empty = `new ${name}()`;
  }
  const storeOf = (stretch: Stretch): string => {
    const target = access("message", stretch.property.name);
    if (isFilled(stretch)) return `${target} = ${orDefault(stretch)};`;
    return `if (${isSet(stretch)}) ${target} = ${stretch.property.local};`;
  };
  return `
    const message#:any = ${empty};
    ${each(stretches, storeOf)}`;
}

function isSet({ property, fields }: Stretch): string {
  const { local } = property;
  if (fields.length === property.fields.length) return `${local} !== undefined`;
  return fields.map(({ key }) => `${local}?.case === ${quoted(key)}`).join(" || ");
}
