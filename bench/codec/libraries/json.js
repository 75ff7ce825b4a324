// For reference: the same values as JSON in UTF-8. Bytes and 64-bit integers stay strings.
import { readFileSync } from "node:fs";
import { join } from "node:path";

const [encoder, decoder] = [new TextEncoder(), new TextDecoder()];

export function load(folder) {
  return (name) => ({
    bytes: new Uint8Array(readFileSync(join(folder, `${name}.json`))),
    encode: (value) => encoder.encode(JSON.stringify(value)),
    decode: (bytes) => JSON.parse(decoder.decode(bytes)),
  });
}
