import { join } from "node:path";
import { compile, PbfReader, PbfWriter, resolve } from "../../peers/pbf.js";

export function load(folder) {
  const compiled = Object.assign(
    {},
    ...["workloads.proto", "descriptor.proto"].map((name) => compile(resolve(join(folder, name)))),
  );
  return (name) => {
    const [read, write] = [compiled[`read${name}`], compiled[`write${name}`]];
    return {
      encode(value) {
        const writer = new PbfWriter();
        write(value, writer);
        return writer.finish();
      },
      decode: (bytes) => read(new PbfReader(bytes)),
      skipsZeros: name === "FileDescriptorSet",
    };
  };
}
