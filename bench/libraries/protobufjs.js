import protobuf from "protobufjs";
import { PROTO_PATH } from "../workloads.js";

const root = protobuf.loadSync(PROTO_PATH);

export function codecFor(name) {
  const type = root.lookupType(name);
  return {
    encode: (value) => type.encode(value).finish(),
    decode: (bytes) => type.decode(bytes),
    // A Buffer selects its fast reader.
    prepareInput: (bytes) => Buffer.from(bytes),
  };
}

/** The bytes that every library must read and write. */
export function referenceBytes(name, plain) {
  const type = root.lookupType(name);
  return new Uint8Array(type.encode(type.fromObject(plain)).finish());
}
