// For reference: the same values as JSON in UTF-8. Bytes and 64-bit integers stay strings.
import { workloads } from "generated/inputs.js";

const [encoder, decoder] = [new TextEncoder(), new TextDecoder()];

export const codecFor = (name) => ({
  encode: (value) => encoder.encode(JSON.stringify(value)),
  decode: (bytes) => JSON.parse(decoder.decode(bytes)),
  prepareInput: () => encoder.encode(workloads[name].json),
});
