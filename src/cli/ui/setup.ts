// The command line without its secrets, from which the page writes "barewire call" lines.
import { usesWeb } from "../grpc/connect.ts";
import { CONNECT_OPTIONS } from "../grpc/connect-options.ts";
import { SCHEMA_OPTIONS } from "../schema/load-type.ts";
import type { UiValues } from "./options.ts";
import type { Setup } from "./protocol.ts";

const SHARED_FLAGS = [...Object.keys(CONNECT_OPTIONS), ...Object.keys(SCHEMA_OPTIONS), "use-reflection"].filter(
  (flag) => flag !== "header" && flag !== "expand-headers",
);
/** A value that is only a reference to a variable is no secret. */
const REFERENCE = /^((Bearer|Basic) )?\$\{\w+\}$/i;

export function setupOf(address: string, values: UiValues): Setup {
  const headers = headerTemplates(values);
  const names = headers.filter(({ flag }) => flag !== "reflect-header").map(({ name }) => name);
  if (values["token-file"] || values["google-default-credentials"]) names.push("authorization");
  return {
    address,
    duplex: !usesWeb(values),
    deadline: values["max-time"] ?? "",
    hiddenNames: [...new Set(names)],
    flags: Object.fromEntries(Object.entries(values).filter(([flag]) => SHARED_FLAGS.includes(flag))),
    headers,
  };
}

/** The value of "x-api-key" becomes the variable HEADER_X_API_KEY, and a second value HEADER_X_API_KEY_2. */
function headerTemplates(values: UiValues): Setup["headers"] {
  const variables = new Set<string>();
  const newVariable = (name: string): string => {
    const stem = `HEADER_${name.toUpperCase().replace(/\W/g, "_")}`;
    let variable = stem;
    for (let count = 2; variables.has(variable); count++) variable = `${stem}_${count}`;
    variables.add(variable);
    return variable;
  };
  return (["header", "rpc-header", "reflect-header"] as const).flatMap((flag) =>
    (values[flag] ?? []).map((header) => {
      const colon = header.indexOf(":");
      const name = header.slice(0, colon).trim().toLowerCase();
      const value = header.slice(colon + 1).trim();
      const isReference = values["expand-headers"] && REFERENCE.test(value);
      return { flag, name, template: isReference ? value : `\${${newVariable(name)}}` };
    }),
  );
}
