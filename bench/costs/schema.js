// Schemas whose cost could grow faster than their size.
import { parseProto } from "barewire/schema";

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const lines = (count, make) => times(count, make).join("\n");
/** Field numbers start above the range that protobuf sets aside. */
const numberOf = (index) => 20_000 + index;

/** At 1,000 the work fits in V8's young heap, so the first ratio also measures leaving it. */
const SIZE = [1000, 10_000];

export const cases = {
  "n fields of a closed enum with n values": {
    size: SIZE,
    prepare(n) {
      const text = `enum E { ${lines(n, (index) => `V${index} = ${index};`)} }
        message M { ${lines(n, (index) => `optional E f${index} = ${numberOf(index)};`)} }`;
      return () => {
        const type = parseProto(text).message("M");
        return [type, type.encode({ f0: 1 })];
      };
    },
  },
  "a chain of n public imports": {
    size: SIZE,
    prepare(n) {
      const link = (index) => `package p; import public "${index + 1}"; message M${index} { optional p.Last a = 1; }`;
      const files = Object.fromEntries(times(n, (index) => [index, link(index)]));
      files[n] = "package p; message Last {}";
      return () => parseProto(files);
    },
  },
  "n oneofs given out of order": {
    size: SIZE,
    prepare(n) {
      const text = `message M { ${lines(n, (index) => `oneof o${index} { int32 f${index} = ${numberOf(index)}; }`)} }`;
      const type = parseProto(text).message("M");
      const value = Object.fromEntries(times(n, (index) => [`o${index}`, { case: `f${index}`, value: 1 }]).reverse());
      return () => type.encode(value);
    },
  },
  "toTypeScript of n files": {
    size: SIZE,
    prepare(n) {
      const file = (index) =>
        `package p${index}; message M { optional M a = 1; } service S { rpc Get(M) returns (M); }`;
      const files = Object.fromEntries(times(n, (index) => [`${index}.proto`, file(index)]));
      const schema = parseProto(files);
      return () => schema.toTypeScript(Object.keys(files));
    },
  },
};
