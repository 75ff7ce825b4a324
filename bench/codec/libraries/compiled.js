import { compile } from "barewire/compile";
import * as codecs from "generated/declarations";

export function codecFor(name) {
  const codec = compile(codecs[name]);
  if (!codec.compiled) throw new Error("this runtime does not generate code");
  return codec;
}
