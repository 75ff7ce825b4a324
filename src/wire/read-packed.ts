// A packed run is one LEN field that holds numbers with no tags between them.
//
//   22 04 03 8e 02 07   field 4, four bytes: 3, 270, 7
import type { Input } from "./input.ts";
import { readScalar, unzigzag } from "./read-value.ts";
import { readLength, readVarint32 } from "./read-varint.ts";
import { Kind, type ScalarValue } from "./scalars.ts";

export function readPacked(input: Input, kind: Kind): ScalarValue[] {
  const end = readLength(input);
  const run: Input = { source: input.source, offset: input.offset, end };
  const values = kind <= Kind.Sint32 ? readVarints32(run, kind) : readOthers(run, kind);
  // What is left over is part of a value, and reading it raises the right error.
  if (run.offset < end) readScalar(run, kind);
  input.offset = end;
  return values;
}

/** Every varint ends with its only byte below 0x80, so a run can be counted before it is read. */
function countVarints({ source, offset, end }: Input): number {
  let count = end - offset;
  for (let at = offset; at < end; at++) count -= source[at] >> 7;
  return count;
}

function readOthers(run: Input, kind: Kind): ScalarValue[] {
  const count = kind < Kind.Fixed32 ? countVarints(run) : (run.end - run.offset) >> (kind < Kind.Fixed64 ? 2 : 3);
  const values = new Array<ScalarValue>(count);
  for (let index = 0; index < count; index++) values[index] = readScalar(run, kind);
  return values;
}

/** The commonest runs get a loop of their own, which keeps the offset in a local and the array all integers. */
function readVarints32(run: Input, kind: Kind): number[] {
  const { source } = run;
  const count = countVarints(run);
  const values = new Array<number>(count);
  let offset = run.offset;
  for (let index = 0; index < count; index++) {
    let value = source[offset++];
    if (value > 0x7f) {
      if (source[offset] < 0x80) {
        value = (value & 0x7f) | (source[offset++] << 7);
      } else {
        run.offset = offset - 1;
        value = readVarint32(run);
        offset = run.offset;
      }
    }
    values[index] = kind === Kind.Uint32 ? value >>> 0 : kind === Kind.Sint32 ? unzigzag(value) : value;
  }
  run.offset = offset;
  return values;
}
