import type { Codec } from "../../codec/types.ts";
import type { FormatOptions } from "../../formats/conversion.ts";
import { SchemaError } from "../../formats/error.ts";
import type { Schema } from "../../schema/schema.ts";

export type WithTypes = <Result>(convert: (options: FormatOptions) => Result) => Promise<Result>;

/** An Any may hold a type that the method's files do not import. This fetches such types as they are met. */
export function fetchingTypes(fetchSchema: (name: string) => Promise<Schema | undefined>): WithTypes {
  const fetched = new Map<string, Codec | undefined>();
  return async (convert) => {
    for (;;) {
      let wanted: string | undefined;
      const findMessage = (name: string): Codec | undefined => {
        wanted = fetched.has(name) ? undefined : name;
        return fetched.get(name);
      };
      try {
        return convert({ types: { findMessage } });
      } catch (error) {
        if (wanted === undefined || !(error instanceof SchemaError)) throw error;
        fetched.set(wanted, (await fetchSchema(wanted))?.findMessage(wanted));
      }
    }
  };
}
