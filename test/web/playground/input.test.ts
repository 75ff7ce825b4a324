import { toHex } from "barewire";
import { expect, test } from "vitest";
import { runJob } from "../../../web/playground/worker/jobs.ts";
import { EMPTY } from "../../../web/shared/playground-link.ts";
import { BEST_FIT } from "../../../web/shared/playground-state.ts";

const proto = 'syntax = "proto3"; message Count { int32 n = 1; } message Box { bytes held = 2; }';

async function open(state) {
  const job = runJob({ state: { ...EMPTY, ...state } });
  const { type } = (await job.next()).value;
  const { bytes, detected, error } = (await job.next()).value;
  return { type, hex: toHex(bytes), said: detected.join(", "), error };
}

test.each([
  [{}, ""],
  [{ proto, type: BEST_FIT }, "Count"],
  [{ proto, type: "Count" }, "Count"],
])("base64 in a JSON object is read with %j", async (state, type) => {
  const said = expect.stringContaining('all but the value of "data"');
  expect(await open({ ...state, input: '{"id": 7, "data": "CJYB"}' })).toEqual({ type, hex: "089601", said });
});

test.each([BEST_FIT, "Box"])("ProtoJSON with a bytes field stays ProtoJSON for the type %s", async (type) => {
  expect(await open({ proto, type, input: '{"held": "CJYB"}' })).toEqual({
    type: "Box",
    hex: "1203089601",
    said: "JSON",
  });
});

test("a misspelt key in ProtoJSON is an error, though another holds base64", async () => {
  expect((await open({ proto, type: "Box", input: '{"held": "CJYB", "hled": 1}' })).error).toContain("hled");
});
