// A packed run is one LEN field that holds numbers with no tags between them.
//
//   22 04 03 8e 02 07   field 4, four bytes: 3, 270, 7
import type { Input } from "./input.ts";
import { readScalar, unzigzag } from "./read-value.ts";
import { readLength, readVarint32 } from "./read-varint.ts";
import { Kind, type ScalarValue } from "./scalars.ts";

const spare = /* @__PURE__ */ Array.from({ length: 1024 }, () => 0);

export function readPacked(input: Input, kind: Kind): ScalarValue[] {
  const { end } = input;
  input.end = readLength(input);
  try {
    return kind <= Kind.Sint32 ? readVarints32(input, kind) : readOthers(input, kind);
  } finally {
    input.end = end;
  }
}

function readOthers(run: Input, kind: Kind): ScalarValue[] {
  const values: ScalarValue[] = [];
  while (run.offset < run.end) values.push(readScalar(run, kind));
  return values;
}

/** The commonest runs get a loop of their own, which keeps the offset in a local and the array all integers. */
function readVarints32(run: Input, kind: Kind): number[] {
  const { source, end } = run;
  // A run has at most as many numbers as bytes. One copy to the right size costs less than counting or growing.
  const values = end - run.offset <= spare.length ? spare : new Array<number>(end - run.offset);
  let count = 0;
  let signs = 0;
  for (let offset = run.offset; offset < end; ) {
    let value = source[offset++];
    if (value > 0x7f) {
      if (offset < end && source[offset] < 0x80) {
        value = (value & 0x7f) | (source[offset++] << 7);
      } else {
        run.offset = offset - 1;
        value = readVarint32(run);
        offset = run.offset;
        signs |= value;
      }
    }
    values[count++] = kind === Kind.Sint32 ? unzigzag(value) : value;
  }
  run.offset = end;
  const list = values.slice(0, count);
  return kind === Kind.Uint32 && signs < 0 ? list.map((value) => value >>> 0) : list;
}
