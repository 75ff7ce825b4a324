// The commands and the playground read printed bytes alike, and say the same of them.
import { toHex } from "barewire";
import { expect, test } from "vitest";
import { openBox } from "../../web/playground/worker/input.ts";
import { shell } from "../helpers/cli.ts";

test.each([
  ["I (312) app: 08 96 01", "089601", "left out"],
  ["8,150,1", "089601", "read as decimal"],
  ['{"id": 7, "data": "CJYB"}', "089601", 'all but the value of "data"'],
  ["40,10,40,10", "40104010", "--in decimal"],
])("%s is read alike", async (text, hex, remark) => {
  const converted = shell(`echo '${text}' | barewire convert --out hex`);
  const decoded = shell(`echo '${text}' | barewire decode`);
  expect(converted).toMatchObject({ stdout: `${hex}\n`, stderr: expect.stringContaining(remark) });
  expect(decoded).toMatchObject({ status: 0, stderr: converted.stderr });
  const { messages, leftOut = [], warning = "" } = await openBox(text, undefined);
  expect(messages.map(toHex)).toEqual([hex]);
  for (const said of [...leftOut, warning]) expect(decoded.stderr).toContain(said);
});

test("plain hex draws no remark but its format", () => {
  expect(shell("echo '08 96 01' | barewire decode").stderr).toBe("standard input: read as hex\n");
});

test("explain --as opens a bytes field as a named message", () => {
  const { status, stdout } = shell("barewire explain --as 1=google.protobuf.Duration 0a03089601");
  expect([status, stdout]).toEqual([0, expect.stringMatching(/seconds.*150/)]);
});
