import { fromHex, toHex } from "barewire";
import { openInput } from "barewire/inspect";
import { expect, test } from "vitest";
import { COMPRESSED } from "../helpers/compressed.ts";

test.each(COMPRESSED)("$name gives $result", async ({ hex, result }) => {
  const found = await openInput(fromHex(hex)).then(
    ({ messages }) => messages.map(toHex).join(),
    (error) => error.code,
  );
  expect(found).toBe(result);
});
