import type { Codec } from "../codec/types.ts";

export const TYPE_OPTIONS = {
  type: { value: "NAME", help: "The message's type, such as code.Message or code.Request" },
} as const;

export async function loadType(name: string | undefined): Promise<Codec | undefined> {
  return name === undefined ? undefined : (await import("../inspect/code-types.ts")).findCodeType(name);
}
