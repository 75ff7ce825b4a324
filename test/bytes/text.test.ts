import { BytesError, fromBase58, fromBase64, fromHex, toBase58, toBase64, toHex } from "barewire";
import fc from "fast-check";
import { expect, test } from "vitest";

const anyBytes = fc.uint8Array({ maxLength: 100, size: "max" });

test.each([
  ["hex", toHex, fromHex],
  ["base64", toBase64, fromBase64],
  ["base64url", (bytes: Uint8Array) => toBase64(bytes, { url: true }), fromBase64],
] as const)("%s agrees with Buffer", (encoding, write, read) => {
  fc.assert(
    fc.property(anyBytes, (bytes) => {
      const text = Buffer.from(bytes).toString(encoding);
      expect(write(bytes)).toBe(text);
      expect(read(text)).toEqual(bytes);
    }),
  );
});

test("hex may have capitals, and white space between bytes", () => {
  expect(toHex(fromHex(" 0A\tfF\r\n10 ").buffer)).toBe("0aff10");
});

test.each([
  ["", ""],
  ["0000", "11"],
  ["39", "z"],
  ["3a", "21"],
  ["000102", "15T"],
  ["83c110200748f37e98f0ae36802eebcc605f023a1661f3731c3620b470c78325", "9sK9x3MC7yEMzfA5VRRcu2P72gCGGsF1htpeAMXae9bz"],
])("%j in base58 is %j", (hex, text) => {
  expect(toBase58(fromHex(hex))).toBe(text);
  expect(toHex(fromBase58(text))).toBe(hex);
});

test("base58 reads back any bytes", () => {
  fc.assert(fc.property(anyBytes, (bytes) => void expect(fromBase58(toBase58(bytes))).toEqual(bytes)));
});

test("base58 has a limit that can be raised", () => {
  expect(fromBase58("1".repeat(4096))).toHaveLength(4096);
  expect(() => fromBase58("1".repeat(4097))).toThrow(/4096.*maxLength/);
  expect(() => toBase58(new Uint8Array(3100).fill(255))).toThrow(expect.objectContaining({ code: "too-long" }));
  expect(fromBase58("1".repeat(4097), { maxLength: 4097 })).toHaveLength(4097);
});

test.each([
  ["invalid-hex", fromHex, ["0", "abc", "0g", "0x00", "0 0", "éé", 12]],
  ["invalid-base64", fromBase64, ["A", "AA=", "AAA==", "A===", "==", "AA==AA==", "AA A", "AAA\n", "AAAé", null]],
  ["invalid-base58", fromBase58, ["0", "O", "I", "l", " 2", "é", undefined]],
])("%s", (code, read, texts) => {
  for (const text of texts) {
    expect(() => read(text as string), `${text}`).toThrow(BytesError);
    expect(() => read(text as string)).toThrow(expect.objectContaining({ code }));
  }
});

test.each([fromHex, fromBase64, fromBase58])("%o gives the place of a fault but never the text", (read) => {
  expect(() => read("abcdef12!")).toThrow(/^(?!.*abcdef).*character 9/);
});
