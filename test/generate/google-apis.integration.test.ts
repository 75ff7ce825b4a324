// One application on Google's real APIs, switched from the table engine to precompiled code without a change.
import { join } from "node:path";
import { expect, test } from "vitest";
import { install } from "../helpers/install.js";
import { ENGINES, project } from "./project.ts";

const PROTOS = join(install("test/generate/google-apis"), "google-proto-files");
const APIS = ["pubsub/v1/pubsub", "datastore/v1/entity", "logging/v2/log_entry", "longrunning/operations"];

const APPLICATION = `
  import { type Codec, clone, create, encodeInto, equals, merge, toHex } from "barewire";
  import { createGrpcClient, type Transport } from "barewire/grpc";
  import { fromJson, packAny, toJson, toText, unpackAny } from "barewire/schema";
  import { fromDate, fromMillis, fromStruct, toDate, toStruct } from "barewire/wkt";
  import { Entity } from "./gen/google/datastore/v1/entity.js";
  import { LogEntry } from "./gen/google/logging/v2/log_entry.js";
  import { Operation } from "./gen/google/longrunning/operations.js";
  import { Publisher, PubsubMessage, Topic } from "./gen/google/pubsub/v1/pubsub.js";

  const types = [Topic];
  function roundTrip<Value extends Init, Init>(Type: Codec<Value, Init>, init: Init): Value {
    const bytes = Type.encode(init);
    const value = Type.decode(bytes);
    const json = toJson(Type, value, { types });
    const target = new Uint8Array(1000);
    const written = target.subarray(3, encodeInto(Type, value, target, 3));
    const copies = [create(Type, init), clone(Type, value), fromJson(Type, json, { types }), Type.decode(written)];
    console.log(Type.name, copies.every((copy) => equals(Type, value, copy)));
    console.log(toHex(bytes), json, toText(Type, merge(Type, value, init)));
    console.dir(value, { depth: null });
    return value;
  }

  const topic = roundTrip(Topic, {
    name: "projects/shop/topics/orders",
    labels: { team: "café" },
    messageRetentionDuration: fromMillis(86_400_500),
    schemaSettings: { schema: "order", encoding: "BINARY" },
  });
  const message = roundTrip(PubsubMessage, { data: new Uint8Array(200), publishTime: fromDate(new Date(1e12)) });
  const entry = roundTrip(LogEntry, {
    severity: "ERROR",
    httpRequest: { status: 503, responseSize: 2n ** 60n, latency: fromMillis(250) },
    payload: { case: "jsonPayload", value: toStruct({ tries: [1, null, { late: true }] }) },
  });
  const done = roundTrip(Operation, { done: true, result: { case: "response", value: packAny(Topic, topic) } });
  roundTrip(Operation, { result: { case: "error", value: { code: 6, details: [packAny(Topic, topic)] } } });
  roundTrip(Entity, fromJson(Entity, \`{ "key": { "path": [{ "kind": "Shop", "id": "-7" }] }, "properties": {
    "places": { "arrayValue": { "values": [{ "nullValue": null }, { "geoPointValue": { "latitude": 51.5 } }] } } } }\`));

  // CreateTopic answers with a topic, so an echo serves as the server.
  const transport: Transport = {
    duplex: false,
    async *call(path, request) {
      console.log(path);
      yield request as Uint8Array;
    },
    close() {},
  };
  const reply = await createGrpcClient({ transport }).unary(Publisher.CreateTopic, topic);
  console.log(JSON.stringify([
    reply.labels.get("team"),
    message.publishTime && toDate(message.publishTime),
    entry.payload?.case === "jsonPayload" && fromStruct(entry.payload.value),
    done.result?.case === "response" && unpackAny(Topic, done.result.value)?.name,
  ]));`;

test("precompiled code type-checks, loads without eval and gives the table engine's results", () => {
  const [table, precompiled] = ENGINES.map(({ flags }) => {
    const { generate, tsc, node } = project({ "application.ts": APPLICATION });
    const files = APIS.map((name) => `google/${name}.proto`);
    expect(generate(...flags, "-I", PROTOS, "--out", "gen", ...files)).toMatchObject({ status: 0, stderr: "" });
    // Other tests check the types of the table engine's modules.
    const checks = flags.length > 0 ? ["--declaration", "--isolatedDeclarations"] : ["--noCheck"];
    tsc(...checks, "--outDir", "lib", "application.ts");
    const { status, stderr, stdout } = node("--disallow-code-generation-from-strings", "lib/application.js");
    expect([status, stderr]).toEqual([0, ""]);
    return stdout;
  });
  expect(precompiled).toBe(table);
  expect(precompiled.match(/^google\.\S+ true$/gm)).toHaveLength(6);
  expect(precompiled.split("\n").slice(-3, -1)).toEqual([
    "/google.pubsub.v1.Publisher/CreateTopic",
    '["café","2001-09-09T01:46:40.000Z",{"tries":[1,null,{"late":true}]},"projects/shop/topics/orders"]',
  ]);
}, 240_000);
