import { fromHex, Reader, toHex, Writer } from "barewire";
import { describe, expect, test } from "vitest";
import { vectors } from "../vectors/documented.json";

type Field = [number: number, method: string, value: unknown];

const intentId = fromHex("83c110200748f37e98f0ae36802eebcc605f023a1661f3731c3620b470c78325");
const getStatus: Field[] = [[1, "message", [[1, "bytes", intentId]]]];

// biome-ignore format: a row for each vector
const contents: Record<string, Field[]> = {
  "request envelope": [
    [1, "string", "1.0"], [2, "string", "Messaging"], [3, "string", "sendMessage"], [4, "bytes", fromHex("01020304")],
  ],
  "get status request": getStatus,
  "get status envelope": [
    [1, "string", ""], [2, "string", "MicroPayment"], [3, "string", "getStatus"], [4, "message", getStatus],
  ],
  "get status response": [[1, "bool", true], [2, "bool", true], [3, "bool", true]],
  "payment message": [[5, "message", [
    [1, "message", [[1, "bytes", new Uint8Array(32)]]],
    [3, "message", [[1, "string", "usd"], [2, "double", 10]]],
  ]]],
  "currency request": [[1, "int32", 20], [2, "string", "USDRUB"]],
  "varint 150": [[1, "int32", 150]],
  "string testing": [[2, "string", "testing"]],
  "nested 150": [[3, "message", [[1, "int32", 150]]]],
  "fixed64 and bool, nested": [[4, "message", [[1, "fixed64", 10n], [2, "bool", true]]]],
  "browser form signature": [[1, "string", "Chrome/89.0.4389.86"], [2, "fixed64", 13447302746672280161n]],
};

function write(writer: Writer, fields: Field[]): Writer {
  for (const [number, method, value] of fields) {
    writer[method](number, method === "message" ? (inner: Writer) => write(inner, value as Field[]) : value);
  }
  return writer;
}

/** Takes only the types from `layout`: numbers and values come from the bytes. */
function read(reader: Reader, layout: Field[]): Field[] {
  const fields: Field[] = [];
  while (reader.next()) {
    const [, method, inner] = layout[fields.length];
    const value = reader[method]();
    fields.push([reader.field, method, method === "message" ? read(value, inner as Field[]) : value]);
  }
  return fields;
}

describe.each(vectors)("$name", ({ name, hex }) => {
  test("is built byte for byte", () => {
    expect(toHex(write(new Writer(), contents[name]).finish())).toBe(hex);
  });

  test("is read back", () => {
    expect(read(new Reader(fromHex(hex)), contents[name])).toEqual(contents[name]);
  });
});
