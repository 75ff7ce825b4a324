import * as types from "generated/protobufjs";

export function codecFor(name) {
  const type = types[name];
  return {
    encode: (value) => type.encode(value).finish(),
    decode: (bytes) => type.decode(bytes),
    // A Buffer selects its fast reader.
    prepareInput: (bytes) => globalThis.Buffer?.from(bytes),
  };
}
