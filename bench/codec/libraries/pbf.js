import { join } from "node:path";
import { compile, PbfReader, PbfWriter, resolve } from "../../peers/pbf.js";
import { PROTO_FILES } from "../files.js";

export function load(folder) {
  const compiled = Object.assign({}, ...PROTO_FILES.map((name) => compile(resolve(join(folder, name)))));
  return (name) => {
    const [read, write] = [compiled[`read${name}`], compiled[`write${name}`]];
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
  };
}
