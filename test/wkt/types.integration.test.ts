import { loadDescriptorSet } from "barewire/schema";
import { expect, test } from "vitest";
import * as any from "../../src/wkt/any.ts";
import { builtInMessage } from "../../src/wkt/built-in/codecs.ts";
import * as empty from "../../src/wkt/empty.ts";
import * as fieldMask from "../../src/wkt/field-mask.ts";
import * as struct from "../../src/wkt/struct.ts";
import * as time from "../../src/wkt/time.ts";
import * as wrappers from "../../src/wkt/wrappers.ts";
import { descriptorSet } from "../helpers/protoc.ts";

const FILES = "any api descriptor duration empty field_mask source_context struct timestamp type wrappers".split(" ");
const imports = FILES.map((base) => `import "google/protobuf/${base}.proto";`).join("");
const theirs = loadDescriptorSet(descriptorSet({ "a.proto": imports }));

/** All that decides a field's bytes, JSON and text. */
const table = ({ fields }) =>
  fields.map(({ number, key, name, jsonName, label, type, keyType, oneof, packed, lenientUtf8 }) => ({
    ...{ number, key, name, jsonName, label, keyType, oneof, packed },
    type: type.fields ? type.name : type,
    lenientUtf8: Boolean(lenientUtf8),
  }));

test("the declared types have the fields of protoc's", () => {
  const declared = Object.values({ ...any, ...empty, ...fieldMask, ...struct, ...time, ...wrappers });
  const codecs = declared.filter((type) => "fields" in type);
  expect(codecs).toHaveLength(17);
  for (const codec of codecs) expect(table(codec), codec.name).toEqual(table(theirs.message(codec.name)));
});

test("every message that protoc ships is built in, with the same fields", () => {
  const names = theirs.list("messages");
  expect(names.length).toBeGreaterThan(55);
  for (const name of names) expect(table(builtInMessage(name)), name).toEqual(table(theirs.message(name)));
});
