import { fromHex, readFields, toHex, Writer } from "barewire";
import { diff, makeVectors } from "barewire/inspect";
import { fromText, parseProto, toText } from "barewire/schema";
import fc from "fast-check";
import { expect, test } from "vitest";
import { CODE_TYPES } from "../../../src/envelope/code-types.ts";
import { protoc, shipped } from "../../helpers/protoc.ts";
import { randomSchema, SYNTAXES } from "../../helpers/random-schema.ts";
import { expectSound } from "./sound.ts";

const schemas = SYNTAXES.flatMap((syntax) => fc.sample(randomSchema([syntax]), 3));
const rejected = new Set();

test.each(schemas)("protoc agrees with every vector of a random $syntax schema", ({ text, type }) => {
  // All the valid vectors go through protoc at once, as the items of a list.
  const source = `${text}message All { repeated M0 item = 1; }\n`;
  const run = (flag, input) => protoc({ "a.proto": source }, [flag, "a.proto"], input);
  const All = parseProto(source).message("All");
  const { vectors } = makeVectors(type);
  const valid = vectors.filter(({ error }) => !error);
  const list = Buffer.concat(valid.map(({ hex }) => new Writer().bytes(1, fromHex(hex)).finish()));
  const { stdout, stderr } = run("--decode=random.All", list);
  expect(stderr, text).toBe("");
  const printed = `${stdout}`.split(/^(?=item \{)/m);
  expect(printed).toHaveLength(valid.length);
  for (const [index, { name, hex }] of valid.entries()) {
    const ours = toText(All, { item: [All.decode(new Writer().bytes(1, fromHex(hex)).finish()).item[0]] });
    let theirs = printed[index];
    // protoc prints a map's entries as messages, with their unknown fields and with both of a key that comes twice.
    if (name.endsWith("an unknown field in an entry"))
      theirs = theirs.replace(/^( +)3(: .*| \{\n[\s\S]*?\n\1\})\n(?= +\})/m, "");
    if (theirs !== ours && !/^ *\d+[: ]/m.test(theirs)) theirs = toText(All, fromText(All, theirs));
    expect(theirs, `${name}\n${text}`).toBe(ours);
  }

  const withText = valid.filter((vector) => vector.text !== undefined);
  const encoded = run("--encode=random.All", withText.map((vector) => `item { ${vector.text} }`).join("\n")).stdout;
  const items = readFields(encoded).map(({ value }) => value);
  expect(items).toHaveLength(withText.length);
  for (const [index, { name, hex, match }] of withText.entries()) {
    if (match) expect(diff(fromHex(hex), items[index], type).verdict, `${name}\n${text}`).toMatch(/^same/);
    else expect(toHex(items[index]), `${name}\n${text}`).toBe(hex);
  }

  // protoc stops at the first invalid message, so each needs a process. One of each kind is enough.
  const kinds = new Map(vectors.filter(({ error }) => error).map((vector) => [vector.name.split(": ").at(-1), vector]));
  for (const [kind, { name, hex }] of kinds) {
    if (rejected.has(kind)) continue;
    rejected.add(kind);
    const complaint = kind.includes("without the required") ? "missing required fields" : "Failed to parse";
    expect(run("--decode=random.M0", fromHex(hex)).stderr, `${name}\n${text}`).toContain(complaint);
  }
});

test.each(["proto2", "proto3"])("so do those of the conformance suite's %s message", (syntax) => {
  const name = Object.keys(shipped).find((file) => file.endsWith(`test_messages_${syntax}.proto`));
  const schema = parseProto(shipped[name]);
  expectSound(schema.message(`TestAllTypesP${syntax.slice(1)}`), schema);
});

test("so do those of Code's types", () => {
  for (const type of CODE_TYPES) expectSound(type, undefined);
});

test.each(fc.sample(randomSchema(), 25))("the vectors of random schema %# verify within limits", ({ type, schema }) => {
  expectSound(type, schema, { maxLength: 20, maxItems: 4 });
});
