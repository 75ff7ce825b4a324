import { openInput } from "barewire/inspect";
import fc from "fast-check";
import { expect, test } from "vitest";
import forms from "../../vectors/pasted-forms.json";
import { inputOf, OUR_ERRORS } from "./samples.ts";

test("a damaged form gives bytes or our own error", async () => {
  const all = [...forms.read, ...forms.readOrNamed].map((form) => Buffer.from(inputOf(form)));
  const added = fc.uint8Array({ maxLength: 2, max: 127 });
  const property = fc.asyncProperty(
    fc.constantFrom(...all),
    fc.nat(),
    fc.nat(3),
    added,
    async (input, at, cut, add) => {
      const start = at % input.length;
      const damaged = Buffer.concat([input.subarray(0, start), add, input.subarray(start + cut)]);
      await openInput(damaged).catch((error) => expect(OUR_ERRORS, error.stack).toContain(error.name));
    },
  );
  await fc.assert(property, { numRuns: 5000 });
});
