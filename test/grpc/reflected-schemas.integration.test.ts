// Extensions by reflection, and saving what was reflected. protoc makes the descriptors and judges the saved files.

import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as grpc from "@grpc/grpc-js";
import { loadSync } from "@grpc/proto-loader";
import { ReflectionService } from "@grpc/reflection";
import { fromHex, Writer } from "barewire";
import { reflect } from "barewire/grpc";
import { http2Transport } from "barewire/node";
import { fromJson, loadDescriptorSet, parseProto, toJson } from "barewire/schema";
import { expect, onTestFinished, test, vi } from "vitest";
import { saveSchema } from "../../src/cli/grpc/save-schema.ts";
import { bind } from "../helpers/grpc-servers.ts";
import { comparable, descriptorSet, protoc } from "../helpers/protoc.ts";
import { FileSet, filesIn } from "../helpers/protos.ts";
import { temporaryFolder } from "../helpers/temporary.js";

const LEGACY = {
  "shop.proto": `syntax = "proto2"; package shop;
    message Order { optional int32 id = 1; extensions 100 to 200; }
    service Orders { rpc Get(Order) returns (Order); }`,
  "gift.proto": `syntax = "proto2"; package gift; import "shop.proto";
    message Wrap { optional string colour = 1; extensions 10 to 20; }
    extend shop.Order { optional Wrap wrap = 100; }`,
  "ribbon.proto": `syntax = "proto2"; package gift.ribbon; import "gift.proto";
    extend Wrap { optional int32 length = 10; }`,
  "unrelated.proto": 'syntax = "proto3"; package unrelated; message Other {}',
};
const ORDER = fromHex("0807 a20607 0a03726564 5003");
const ORDER_JSON = '{"id":7,"[gift.wrap]":{"colour":"red","[gift.ribbon.length]":3}}';

const MODERN = {
  "stock.proto": `syntax = "proto3"; package stock; import "google/protobuf/struct.proto"; import "place.proto";
    message Item {
      message Box { map<int32, Item> by_slot = 1; }
      optional int32 count = 1; map<string, place.Shelf> by_name = 2; google.protobuf.Struct more = 3; Box box = 4;
    }
    service Stock { rpc Watch(Item) returns (stream Item); }`,
  "place.proto": 'syntax = "proto3"; package place; message Shelf { string row = 1; }',
};

async function serve(addReflection) {
  const server = new grpc.Server();
  addReflection(server);
  const transport = http2Transport({ url: (await bind(server)).url });
  onTestFinished(() => transport.close());
  return transport;
}

function withGrpcJsReflection(files) {
  const folder = temporaryFolder();
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  const definition = loadSync(Object.keys(files), { keepCase: true, includeDirs: [folder] });
  return serve((server) => new ReflectionService(definition).addToServer(server));
}

/** Answers as C++ and Go servers do, with protoc's descriptors. `answers` replaces some of that. */
function withProtocDescriptors(files, answers = {}) {
  const all = FileSet.decode(descriptorSet(files)).file;
  const extensionsOf = (type) =>
    all.flatMap((file) =>
      file.extension.filter(({ extendee }) => extendee === `.${type}`).map(({ number }) => ({ file, number })),
    );
  const FileProto = FileSet.fields[0].type;
  const found = (file) => ({ fileDescriptorResponse: { fileDescriptorProto: [FileProto.encode(file)] } });
  const answerTo = {
    fileContainingSymbol: (symbol) => found(all.find((file) => symbol.startsWith(`${file.package}.`))),
    fileByFilename: (name) => found(all.find((file) => file.name === name)),
    allExtensionNumbersOfType: (type) => ({
      allExtensionNumbersResponse: { extensionNumber: extensionsOf(type).map(({ number }) => number) },
    }),
    fileContainingExtension: ({ containingType, extensionNumber }) =>
      found(extensionsOf(containingType).find(({ number }) => number === extensionNumber).file),
    ...answers,
  };
  const definition = loadSync("node_modules/@grpc/reflection/build/proto/grpc/reflection/v1/reflection.proto", {
    oneofs: true,
  });
  return serve((server) =>
    server.addService(definition["grpc.reflection.v1.ServerReflection"], {
      ServerReflectionInfo(call) {
        call.on("data", (question) => {
          const answer = answerTo[question.messageRequest](question[question.messageRequest]);
          if (answer) call.write(answer);
          else call.emit("error", { code: grpc.status.UNIMPLEMENTED });
        });
        call.on("end", () => call.end());
      },
    }),
  );
}

const reflectOrders = async (transport) => reflect(await transport, { symbols: ["shop.Orders"] });
const orderAsJson = (schema) => toJson(schema.message("Order"), schema.message("Order").decode(ORDER));

test.each([
  ["protoc's descriptors", withProtocDescriptors],
  ["grpc-js", withGrpcJsReflection],
])("extensions in other files, and extensions of their types, are fetched from %s", async (_, start) => {
  const schema = await reflectOrders(start(LEGACY));
  expect(orderAsJson(schema)).toBe(ORDER_JSON);
  expect(schema.list("files")).not.toContain("unrelated.proto");
});

test.each([
  ["with an error", () => ({ errorResponse: { errorCode: 5 } })],
  ["by failing the call", () => undefined],
])("a server that refuses to list extensions %s still gives its schema", async (_, allExtensionNumbersOfType) => {
  expect(orderAsJson(await reflectOrders(withProtocDescriptors(LEGACY, { allExtensionNumbersOfType })))).toBe(
    '{"id":7}',
  );
});

test("a list of extensions that is too long is refused", async () => {
  const extensionNumber = Array.from({ length: 10_001 }, (_, index) => index + 1);
  const allExtensionNumbersOfType = () => ({ allExtensionNumbersResponse: { extensionNumber } });
  await expect(reflectOrders(withProtocDescriptors(LEGACY, { allExtensionNumbersOfType }))).rejects.toThrow(
    "over 10000 extensions",
  );
});

async function save(schema, symbols) {
  const folder = temporaryFolder();
  const paths = { "protoset-out": join(folder, "set.binpb"), "proto-out-dir": join(folder, "protos") };
  await saveSchema(schema, symbols, paths);
  return { set: readFileSync(paths["protoset-out"]), texts: filesIn(paths["proto-out-dir"]) };
}

test("the saved files are those that protoc compiled, with their extensions and nothing unrelated", async () => {
  const expected = descriptorSet(LEGACY, ["ribbon.proto"]);
  for (const schema of [await reflectOrders(withProtocDescriptors(LEGACY)), parseProto(LEGACY)]) {
    const { set, texts } = await save(schema, ["Orders/Get"]);
    expect(set).toEqual(expected);
    expect(comparable(descriptorSet(texts))).toEqual(comparable(expected));
  }
});

test("protoc takes what was saved from grpc-js, which lists no imports and misnames the entries of maps", async () => {
  const { set, texts } = await save(await reflect(await withGrpcJsReflection(MODERN)), ["stock.Stock"]);
  const item = 'count: 0 by_name { key: "a" value { row: "b" } } box { by_slot { key: 1 value { count: 2 } } }';
  const encode = (files, ...args) => protoc(files, ["--encode=stock.Item", ...args], item);
  const expected = encode(MODERN, "stock.proto");
  expect(expected.ok).toBe(true);
  expect(encode({ set }, "--descriptor_set_in=set")).toEqual(expected);
  expect(encode(texts, "stock.proto")).toEqual(expected);
  expect(loadDescriptorSet(set).method("Watch").stream).toBe("server");
});

test("grpc-js's names for map entries hide no message, and its reserved numbers can be saved", async () => {
  const files = {
    "stats.proto": `syntax = "proto3"; package stats;
      message Totals { string unit = 1; reserved 1000; }
      message Report {
        message Peers { map<string, int32> peers = 1; }
        map<string, int32> peers = 1; map<string, Peers> by_method = 2; map<string, Totals> totals = 3;
      }
      service Stats { rpc Get(Report) returns (Report); }`,
  };
  const json = '{"peers":{"a":1},"byMethod":{"m":{"peers":{"b":2}}},"totals":{"t":{"unit":"s"}}}';
  const Original = parseProto(files).message("Report");
  const bytes = Original.encode(fromJson(Original, json));
  const reflected = await reflect(await withGrpcJsReflection(files));
  const { set, texts } = await save(reflected, ["stats.Stats"]);
  expect(texts["stats.proto"]).toContain("reserved 1000;");
  for (const schema of [reflected, loadDescriptorSet(set), parseProto(texts)]) {
    const Report = schema.message("Report");
    expect(toJson(Report, Report.decode(bytes))).toBe(json);
  }
});

const schemaOfOneFile = (name, imports = []) => {
  const file = new Writer().string(1, name);
  for (const imported of imports) file.string(3, imported);
  file.message(4, (message) => message.string(1, "M"));
  return loadDescriptorSet(new Writer().bytes(1, file.finish()).finish(), { lenient: true });
};

test("an import that the server lacks is a warning", async () => {
  const write = vi.spyOn(process.stderr, "write").mockReturnValue(true);
  onTestFinished(() => write.mockRestore());
  const { texts } = await save(schemaOfOneFile("a.proto", ["notes.proto"]), ["M"]);
  expect(`${write.mock.calls[0][0]}`).toMatch(
    /protoc will refuse .* a.proto: the import "notes.proto" was not found\n/,
  );
  expect(texts["a.proto"]).toContain('import "notes.proto";');
});

test.each(["../a.proto", "/a.proto", "b/../../a.proto", "..\\a.proto", "c:a.proto"])(
  "a file named %s is not written",
  async (name) => {
    const folder = temporaryFolder();
    const saving = saveSchema(schemaOfOneFile(name), ["M"], { "proto-out-dir": join(folder, "protos") });
    await expect(saving).rejects.toThrow("is not a path inside a folder");
    expect([existsSync(join(folder, "a.proto")), existsSync(join(folder, "protos"))]).toEqual([false, false]);
  },
);
