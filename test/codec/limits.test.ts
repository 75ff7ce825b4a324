import {
  BarewireError,
  decodeDelimited,
  field,
  fromBase58,
  fromHex,
  map,
  message,
  Reader,
  readFields,
  repeated,
  toHex,
  Writer,
} from "barewire";
import { describe, expect, test } from "vitest";
import { nestedGroups, nestedMessages, refusal } from "../helpers/wire.ts";

const Tree = message("Tree", { child: field(1, () => Tree) });
const Empty = message("Empty", {});
const DEEP = { maxDepth: Number.POSITIVE_INFINITY };

test.each([
  ["decode", () => Tree.decode(nestedMessages(50_000), DEEP)],
  ["readFields", () => readFields(nestedGroups(50_000), DEEP)],
  [
    "encode",
    () =>
      Tree.encode(
        Array.from({ length: 50_000 }).reduce((child) => ({ child }), {}),
        DEEP,
      ),
  ],
])("%s of more levels than the call stack holds is our own error", (_, run) => {
  expect(refusal(run)).toMatchObject({ code: "too-deep", message: "nesting is deeper than the call stack allows" });
});

test("groups are skipped at any depth that maxDepth allows", () => {
  expect(Empty.decode(nestedGroups(50_000), DEEP).$unknown[0]).toHaveLength(100_000);
});

test("a Reader 50,000 levels down names its path", () => {
  let reader = new Reader(nestedMessages(50_000), DEEP);
  while (reader.next()) reader = reader.message();
  expect(refusal(() => reader.int32()).path).toHaveLength(99_999);
});

test.each([
  ["maxDepth", (maxDepth) => Tree.decode(nestedMessages(3), { maxDepth })],
  ["maxDepth", (maxDepth) => Tree.encode({ child: { child: { child: {} } } }, { maxDepth })],
  [
    "maxDepth",
    (maxDepth) => new Reader(nestedGroups(3), { maxDepth }).next() && readFields(nestedGroups(3), { maxDepth }),
  ],
  ["maxFields", (maxFields) => Many.decode(fromHex("0a00"), { maxFields })],
  ["maxBytes", (maxBytes) => decodeDelimited(fromHex("03089601"), { maxBytes }).next()],
  ["maxLength", (maxLength) => fromBase58("15T", { maxLength })],
])("%s comes with its error as data, and may not be NaN or negative (%#)", async (option, run) => {
  const error = await (async () => run(2))().catch((thrown) => thrown);
  expect(error).toBeInstanceOf(BarewireError);
  expect(error.limit).toEqual({ option, value: 2 });
  expect(error.message.split(`(${option})`)).toHaveLength(2);
  for (const value of [Number.NaN, -1, "many"]) {
    await expect(async () => run(value)).rejects.toMatchObject({ code: "invalid-option" });
  }
});

const Wide = message(
  "Wide",
  Object.fromEntries(Array.from({ length: 2000 }, (_, at) => [`f${at}`, repeated(at + 1, "bool")])),
);
const Many = message("Many", { items: repeated(1, Wide), byId: map(2, "int32", Wide) });

describe("defaults that dwarf the input", () => {
  test.each([
    ["a list", "0a00"],
    ["a map", "1200"],
  ])("are refused in %s", (_, hex) => {
    const { code, limit } = refusal(() => Many.decode(fromHex(hex.repeat(10_000))));
    expect({ code, limit }).toEqual({ code: "too-large", limit: { option: "maxFields", value: 2_280_000 } });
  });

  test("are taken once maxFields is raised", () => {
    const bytes = fromHex("0a00".repeat(600));
    expect(refusal(() => Many.decode(bytes)).code).toBe("too-large");
    expect(Many.decode(bytes, { maxFields: 1_200_002 }).items).toHaveLength(600);
  });
});

describe("a detached buffer never passes for an empty one", () => {
  const Blob = message("Blob", { data: field(1, "bytes"), numbers: repeated(2, "uint32") });
  const view = Uint8Array.of(8, 1);
  const { buffer } = view;
  const dataView = new DataView(buffer);
  structuredClone(buffer, { transfer: [buffer] });

  test.each([
    ["view", view],
    ["buffer", buffer],
    ["DataView", dataView],
    ["Proxy of a buffer", new Proxy(new ArrayBuffer(2), {})],
  ])("%s", (_, bytes) => {
    const uses = [Blob.decode, toHex, readFields, (data) => Blob.encode({ data }), (data) => new Writer().raw(data)];
    for (const use of [...uses, (numbers) => Blob.encode({ numbers })]) {
      expect(() => use(bytes)).toThrow(expect.objectContaining({ code: "not-bytes" }));
    }
  });
});
