import { enumeration, field, map, message, toHex } from "barewire";
import { verifyVectors } from "barewire/inspect";
import { fromJson, fromText, packAny, toJson, toText, unpackAny } from "barewire/schema";
import { Any } from "barewire/wkt";
import { expect, test } from "vitest";

const Vote = message("gov.Vote", { weights: map(1, "string", "int32") });
const Body = message("gov.Body", { content: field(1, Any) });
const vote = { weights: new Map(Object.entries({ b: 2, a: 1 })) };

test.each([
  [undefined, "type.googleapis.com/gov.Vote"],
  ["", "/gov.Vote"],
  ["/", "/gov.Vote"],
  ["example.com/types", "example.com/types/gov.Vote"],
  ["example.com/", "example.com/gov.Vote"],
])("the urlPrefix %j gives %s, which unpackAny, JSON and text format take", (urlPrefix, url) => {
  const body = { content: packAny(Vote, vote, { urlPrefix }) };
  const options = { types: [Vote] };
  expect(body.content.typeUrl).toBe(url);
  expect(unpackAny(Vote, body.content)).toEqual(vote);
  expect(fromJson(Body, toJson(Body, body, options), options)).toEqual(body);
  expect(fromText(Body, toText(Body, body), options)).toEqual(body);
});

test("deterministic sorts the maps inside", () => {
  const bytes = Body.encode({ content: packAny(Vote, vote, { urlPrefix: "", deterministic: true }) });
  expect(toHex(bytes)).toBe("0a1b0a092f676f762e566f7465120e0a050a016110010a050a01621002");
  expect(toHex(packAny(Vote, vote).value)).toBe("0a050a016210020a050a01611001");
});

test("a urlPrefix must be a string", () => {
  expect(() => packAny(Vote, vote, { urlPrefix: false })).toThrow("urlPrefix must be a string, found false");
});

const generated = {
  // These names could make a service pass for a codec, and the module for a schema.
  Service: { decode: { request: Vote, response: Vote } },
  findMessage: message("gov.findMessage", {}),
  list: enumeration("gov.list", { A: 0 }),
  encodeVote: (value) => Vote.encode(value),
  Vote,
  Alias: Vote,
};
const vectors = { version: 1, vectors: [{ name: "a", type: "Vote", hex: "", value: {} }] };

test.each([
  ["a generated module", generated],
  ["its values", Object.values(generated)],
])("types may be %s", (_, types) => {
  const any = packAny(Vote, vote);
  expect(fromJson(Any, toJson(Any, any, { types }), { types })).toEqual(any);
  expect(fromText(Any, `[${any.typeUrl}] {}`, { types })).toEqual(packAny(Vote, {}));
  expect(verifyVectors(vectors, { types })).toEqual([{ name: "a", ok: true, problems: [] }]);
});

test.each([
  ["a codec alone", Vote],
  ["a name", "gov.Vote"],
  ["a list of names", ["gov.Vote"]],
  ["a list of modules", [generated]],
  ["an import that was not awaited", Promise.resolve(generated)],
  ["an empty object", {}],
])("types may not be %s", (_, types) => {
  const error = expect.objectContaining({ code: "invalid-option" });
  expect(() => toJson(Any, {}, { types })).toThrow(error);
  expect(() => verifyVectors(vectors, { types })).toThrow(error);
});
