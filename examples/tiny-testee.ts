// Lets `barewire verify --keep-running` test tiny-codec.ts, on the message in tiny.proto. The last step of
// docs/wire-format.md has the commands.
import { createInterface } from "node:readline";
import * as tiny from "./tiny-codec.ts";

const { VARINT, LEN, I32 } = tiny;

type Reading = { id: bigint; change: bigint; checksum: bigint; samples: bigint[]; unknown: tiny.Field[] };

function decode(bytes: number[]): Reading {
  const reading: Reading = { id: 0n, change: 0n, checksum: 0n, samples: [], unknown: [] };
  for (const field of tiny.readMessage(bytes)) {
    const is = (number: number, wireType: number): boolean => field.number === number && field.wireType === wireType;
    if (is(1, VARINT)) reading.id = field.value as bigint;
    else if (is(2, VARINT)) reading.change = tiny.unzigzag(field.value as bigint);
    else if (is(3, I32)) reading.checksum = field.value as bigint;
    else if (is(4, VARINT)) reading.samples.push(tiny.toSigned(field.value as bigint));
    else if (is(4, LEN)) reading.samples.push(...tiny.readPacked(field.value as number[]).map(tiny.toSigned));
    else reading.unknown.push(field);
  }
  return reading;
}

function encode({ id, change, checksum, samples, unknown }: Reading): number[] {
  const fields: tiny.Field[] = [];
  if (id !== 0n) fields.push({ number: 1, wireType: VARINT, value: id });
  if (change !== 0n) fields.push({ number: 2, wireType: VARINT, value: tiny.zigzag(change) });
  if (checksum !== 0n) fields.push({ number: 3, wireType: I32, value: checksum });
  if (samples.length > 0) fields.push({ number: 4, wireType: LEN, value: tiny.writePacked(samples) });
  return tiny.writeMessage([...fields, ...unknown]);
}

// Each line is "TYPE HEX", and its answer is "ok HEX" or "error REASON".
createInterface(process.stdin).on("line", (line) => {
  const [, hex = ""] = line.split(" ");
  try {
    const bytes = encode(decode([...Buffer.from(hex, "hex")]));
    console.log(`ok ${Buffer.from(bytes).toString("hex")}`);
  } catch (error) {
    console.log(`error ${(error as Error).message}`);
  }
});
