import { gzipSync } from "node:zlib";
import { openInput } from "barewire/inspect";
import { expect, test } from "vitest";

test("refuses a gzip bomb", async () => {
  const bomb = Buffer.concat(Array(100).fill(gzipSync(Buffer.alloc(1 << 24))));
  await expect(openInput(bomb)).rejects.toMatchObject({ code: "too-large" });
});
