import { toBase64 } from "../../bytes/base64.ts";
import type { Metadata } from "../../grpc/metadata.ts";
import { note } from "../print.ts";

const SECRET = /auth|token|jwt|bearer|assertion|signature|cookie|secret|passw|credential|session|key/;

/** On standard error, so that the replies can still be piped. */
export function noteMetadata(title: string, metadata: Metadata, secretNames: string[]): void {
  note(`${title}:`);
  for (const [name, values] of Object.entries(metadata)) {
    for (const value of values)
      note(
        `  ${name}: ${SECRET.test(name) || secretNames.includes(name) ? "(hidden)" : typeof value === "string" ? value : toBase64(value)}`,
      );
  }
}
