import * as generated from "generated/pbf";
import { PbfReader, PbfWriter } from "pbf";

export function codecFor(name) {
  const [read, write] = [generated[`read${name}`], generated[`write${name}`]];
  return {
    encode(value) {
      const writer = new PbfWriter();
      write(value, writer);
      return writer.finish();
    },
    decode: (bytes) => read(new PbfReader(bytes)),
    // It does not write a proto2 field that is set to zero.
    writesOtherBytes: name === "FileDescriptorSet",
  };
}
