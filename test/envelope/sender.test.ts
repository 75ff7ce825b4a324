import { expect, test } from "vitest";
import { createSender } from "../../src/envelope/sender.ts";

test("a header that one call's fetch adds does not reach the next call", async () => {
  const seen = [];
  async function fetch(_, { headers }) {
    seen.push(headers.get("authorization"));
    headers.set("authorization", "Bearer secret");
    return new Response();
  }
  const sender = createSender({ url: "https://a.test", fetch });
  for (const method of ["first", "second"]) await sender.send({ service: "A", method, body: new Uint8Array() });
  expect(seen).toEqual([null, null]);
});
