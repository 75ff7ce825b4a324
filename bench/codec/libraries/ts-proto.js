import * as types from "generated/ts-proto";

export function codecFor(name) {
  const type = types[name];
  return { encode: (value) => type.encode(value).finish(), decode: (bytes) => type.decode(bytes) };
}
