import { join } from "node:path";
import { protobuf } from "../../peers/protobufjs.js";
import { PROTO_FILES } from "../files.js";

export function load(folder) {
  const root = protobuf.loadSync(PROTO_FILES.map((name) => join(folder, name)));
  return (name) => {
    const type = root.lookupType(name);
    return {
      encode: (value) => type.encode(value).finish(),
      decode: (bytes) => type.decode(bytes),
      // A Buffer selects its fast reader.
      prepareInput: (bytes) => Buffer.from(bytes),
    };
  };
}
