// Random messages beside protoc. Most cases call the command's two functions, as starting it takes far longer.

import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { BarewireError, toHex } from "barewire";
import { toText } from "barewire/schema";
import fc from "fast-check";
import { expect, test } from "vitest";
import { protocDecode, protocEncode } from "../../../src/formats/protoc/convert.ts";
import { CLI, folder } from "../../helpers/cli.ts";
import { Dice, dense, randomFields, typeAndDice, write } from "../../helpers/odd-bytes.ts";
import { PROTOC } from "../../helpers/protoc.ts";
import { randomSchemaWithValues } from "../../helpers/random-schema.ts";

const RUNS = 50;

function run([program, ...first], args, input) {
  const { status, stdout, stderr } = spawnSync(program, [...first, ...args, "random.proto"], { cwd: folder, input });
  return { status, output: stdout.toString("latin1"), warns: /required field/.test(`${stderr}`) };
}

const theirs = (args, input) => run([PROTOC], args, input);

function outcomeOf(convert) {
  let warns = false;
  try {
    const pieces = Array.from(
      convert((warning) => (warns ||= warning.includes("required field"))),
      (piece) => Buffer.from(piece).toString("latin1"),
    );
    return { status: 0, output: pieces.join(""), warns };
  } catch (error) {
    if (!(error instanceof BarewireError)) throw error;
    return { status: 1, output: "", warns };
  }
}

/** Cuts the bytes short, or changes, drops or adds one of them. */
function damage(dice, bytes, alphabet = [0, 1, 2, 0x0c, 0x7f, 0x80, 0xff, dice.below(256)]) {
  const [list, at] = [[...bytes], dice.below(bytes.length + 1)];
  const changes = [
    () => list.slice(0, at),
    () => list.toSpliced(at, 1),
    () => list.toSpliced(at, 0, dice.pick(alphabet)),
    () => list.toSpliced(at, 1, dice.pick(alphabet)),
    () => list.toSpliced(at, 1, list[at] ^ (1 << dice.below(8))),
  ];
  return Uint8Array.from(dice.pick(changes)());
}

/** Runs `check` on odd but valid bytes of many types. It gives protoc's exit code, and both must be common. */
function forOddBytes(check) {
  const counts = [0, 0];
  const property = fc.property(...typeAndDice, ({ type, text = dense.toProto() }, seed) => {
    writeFileSync(join(folder, "random.proto"), text);
    const dice = new Dice(seed);
    for (let round = 0; round < 6; round++) counts[check(type, dice, write(dice, randomFields(dice, type)))]++;
  });
  fc.assert(property, { numRuns: RUNS, endOnFailure: true });
  expect(Math.min(...counts)).toBeGreaterThan(RUNS / 2);
}

test("odd and damaged bytes decode as in protoc", () => {
  forOddBytes((type, dice, valid) => {
    const bytes = dice.oneIn(3) ? valid : damage(dice, valid);
    const expected = theirs([`--decode=${type.name}`], bytes);
    expect(
      outcomeOf((warn) => protocDecode(type, bytes, warn)),
      toHex(bytes),
    ).toEqual(expected);
    return expected.status;
  });
});

test("odd and damaged text encodes as in protoc", () => {
  forOddBytes((type, dice, bytes) => {
    const printed = toText(type, type.decode(bytes, { allowPartial: true }), { unknownFields: false });
    // A text that is given twice repeats the keys of its maps.
    const valid = Buffer.from(dice.oneIn(4) ? printed + printed : printed);
    const text = dice.oneIn(2) ? valid : damage(dice, valid, [...Buffer.from(' \n"#,-.019:;<>[]{}efx'), 0xff]);
    const deterministic = dice.oneIn(2);
    const expected = theirs([`--encode=${type.name}`, ...(deterministic ? ["--deterministic_output"] : [])], text);
    expect(
      outcomeOf((warn) => [protocEncode(type, text, deterministic, warn)]),
      JSON.stringify(Buffer.from(text).toString("latin1")),
    ).toEqual(expected);
    return expected.status;
  });
});

test("the command takes random values both ways as protoc does", () => {
  const property = fc.property(randomSchemaWithValues(), typeAndDice[1], ({ text, type, values: [value] }, seed) => {
    writeFileSync(join(folder, "random.proto"), text);
    const bytes = type.encode(value);
    const cases = [
      ["--decode=random.M0", bytes],
      ["--decode=random.M0", damage(new Dice(seed), bytes)],
      ["--encode=random.M0", toText(type, value)],
    ];
    for (const [flag, input] of cases) {
      expect(run([process.execPath, CLI, "as", "protoc"], [flag], input)).toEqual(theirs([flag], input));
    }
  });
  fc.assert(property, { numRuns: 6, endOnFailure: true });
});
