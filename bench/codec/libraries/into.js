import { encodeInto } from "barewire";
import { load as loadCompiled } from "./compiled.js";

export async function load(folder) {
  const codecFor = await loadCompiled(folder);
  const target = new Uint8Array(1_000_000);
  return (name) => {
    const codec = codecFor(name);
    return {
      encode: (value) => encodeInto(codec, value, target),
      bytesOf: (end) => target.slice(0, end),
      decode: codec.decode,
    };
  };
}
