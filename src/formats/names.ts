import type { Codec, FieldInfo } from "../codec/types.ts";
import { camelCase } from "../support/camel-case.ts";

export function lastPart(name: string): string {
  return name.slice(name.lastIndexOf(".") + 1);
}

export function jsonNameOf({ jsonName, name }: FieldInfo): string {
  return jsonName ?? (isExtension(name) ? name : camelCase(name));
}

/** An extension is a field whose name is its full name in brackets. */
export function isExtension(name: string): boolean {
  return name[0] === "[";
}

/** Makes a lookup of a codec's fields by the names that `namesOf` gives. Earlier names in its list win a clash. */
export function fieldFinder(
  namesOf: (field: FieldInfo, codec: Codec) => string[],
): (codec: Codec, name: string) => FieldInfo | undefined {
  const tables = new WeakMap<Codec, Map<string, FieldInfo>>();
  return (codec, name) => {
    let table = tables.get(codec);
    if (!table) {
      const names = codec.fields.flatMap((field) => namesOf(field, codec).map((name, rank) => ({ name, field, rank })));
      table = new Map(names.sort((a, b) => b.rank - a.rank).map(({ name, field }) => [name, field]));
      tables.set(codec, table);
    }
    return table.get(name);
  };
}
