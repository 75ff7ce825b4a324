// The lists that rules.test.ts and errors.test.ts hold the parser to are protoc's verdicts too.
import { expect, test } from "vitest";
import { protoc } from "../helpers/protoc.ts";
import { ACCEPTED, fileOf, MISSING_OPTION_IMPORT, others, REFUSED } from "./edge-files.ts";
import { FAULTY, filesOf } from "./faulty-files.ts";

const accepts = (files) => protoc(files, ["-oout", "a.proto"]).ok;

test.each(REFUSED)("protoc refuses %s: %s", (version, body) => {
  expect(accepts({ ...fileOf(version, body), ...others })).toBe(false);
});

test.each(ACCEPTED.filter(([, body]) => body !== MISSING_OPTION_IMPORT))("protoc accepts %s: %s", (version, body) => {
  expect(accepts({ ...fileOf(version, body), ...others })).toBe(true);
});

// protoc 36.2 crashes when it goes on to write descriptors or code for such a file.
test("protoc links a file whose option import is missing", () => {
  const files = fileOf(2024, `${MISSING_OPTION_IMPORT} message M { int32 a = 1; }`);
  expect(`${protoc(files, ["--decode=M", "a.proto"], Uint8Array.of(8, 1)).stdout}`).toBe("a: 1\n");
});

test.each(FAULTY)("protoc finds the fault in %s: %s", (header, marked) => {
  expect(accepts(filesOf(header, marked))).toBe(false);
});
