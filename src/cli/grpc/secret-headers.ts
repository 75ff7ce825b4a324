// The one rule for which metadata is secret, in `call -v` and in `ui`.
import { metadataOf } from "./connect.ts";
import type { ConnectValues } from "./connect-options.ts";

const SECRET_NAME = /auth|token|jwt|bearer|assertion|signature|cookie|secret|passw|credential|session|key/;

/** Tells a secret by its name. One of `headers` that takes its value from the environment is secret by any name. */
export function secretTest(headers: string[], values: ConnectValues): (name: string) => boolean {
  const withVariables = headers.filter((header) => header.includes("${"));
  const fromEnvironment = metadataOf(withVariables, values);
  return (name) => SECRET_NAME.test(name) || name in fromEnvironment;
}
