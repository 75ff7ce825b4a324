import { propertyOf } from "../codec/reflect.ts";
import type { FieldInfo } from "../codec/types.ts";
import { groupBy } from "../support/group.ts";
import { localOf } from "./source.ts";

/** A property of a message, and the variable that generated code keeps its value in. */
export interface Property {
  name: string;
  local: string;
  /** One field, or the members of a oneof. */
  fields: FieldInfo[];
}

/** Fields of one property that follow each other in number order. Other fields may lie between a oneof's members. */
export interface Stretch {
  property: Property;
  fields: FieldInfo[];
}

export function propertiesOf(fields: readonly FieldInfo[]): Map<string, Property> {
  const properties = new Map<string, Property>();
  for (const [name, members] of groupBy(fields, propertyOf)) {
    properties.set(name, { name, local: localOf(name, members[0].number), fields: members });
  }
  return properties;
}

export function stretchesOf(fields: readonly FieldInfo[], properties: Map<string, Property>): Stretch[] {
  const stretches: Stretch[] = [];
  for (const field of fields) {
    const property = properties.get(propertyOf(field)) as Property;
    const last = stretches.at(-1);
    if (last?.property === property) last.fields.push(field);
    else stretches.push({ property, fields: [field] });
  }
  return stretches;
}
