import { test } from "vitest";
import table from "../../vectors/printed-elsewhere.json";
import { expectRightOrRefused, MODES } from "./printed.ts";

test.each(MODES)("what other tools print is read rightly or refused, when $mode is expected", ({ options }) =>
  expectRightOrRefused(table.forms, options, 2 / 3),
);
