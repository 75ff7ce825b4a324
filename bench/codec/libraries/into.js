import { encodeInto } from "barewire";
import { compile } from "barewire/compile";
import * as codecs from "generated/declarations";

const target = new Uint8Array(1_000_000);

export function codecFor(name) {
  const codec = compile(codecs[name]);
  return {
    encode: (value) => encodeInto(codec, value, target),
    bytesOf: (end) => target.slice(0, end),
    decode: codec.decode,
  };
}
