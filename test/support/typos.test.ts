import { expect, test } from "vitest";
import { checkOptions } from "../../src/support/options.ts";

const NAMES = ["clientCa", "timeoutMs", "maxDepth", "port", "tls", "url", "signal"];
const check = (options) => checkOptions(options, NAMES, (problem) => new Error(problem));

test.each([
  ["clientCA", "clientCa"],
  ["client_ca", "clientCa"],
  ["timeout", "timeoutMs"],
  ["timeoutSeconds", "timeoutMs"],
  ["timout", "timeoutMs"],
  ["maxdepth", "maxDepth"],
  ["maxDetph", "maxDepth"],
  ["maxDepths", "maxDepth"],
  ["prot", "port"],
  ["tsl", "tls"],
  ["URL", "url"],
])("%s is a typo for %s", (key, name) => {
  expect(() => check({ [key]: 1 })).toThrow(`there is no option "${key}"; did you mean "${name}"?`);
});

test.each([
  { cert: 1 },
  { uri: 1 },
  { signer: 1 },
  { minDepth: 1 },
  { timeout: 1, timeoutMs: 1 },
  { timeout: undefined },
  null,
  3,
])("%j has no typo", (options) => expect(() => check(options)).not.toThrow());
