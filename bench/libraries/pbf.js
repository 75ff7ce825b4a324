import { PbfReader, PbfWriter } from "pbf";
import { compile } from "pbf/compile";
import { resolve } from "pbf/resolve";
import { PROTO_PATH } from "../workloads.js";

const compiled = compile(resolve(PROTO_PATH));

export function codecFor(name) {
  const read = compiled[`read${name}`];
  const write = compiled[`write${name}`];
  return {
    encode(value) {
      const writer = new PbfWriter();
      write(value, writer);
      return writer.finish();
    },
    decode: (bytes) => read(new PbfReader(bytes)),
  };
}
