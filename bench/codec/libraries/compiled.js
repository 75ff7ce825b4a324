import { compile } from "barewire/compile";
import { load as loadDeclared } from "./message.js";

export async function load(folder) {
  const codecFor = await loadDeclared(folder);
  return (name) => {
    const codec = compile(codecFor(name));
    if (!codec.compiled) throw new Error("this runtime does not generate code");
    return codec;
  };
}
