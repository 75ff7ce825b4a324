import { existsSync, rmSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { describe, expect, test } from "vitest";
import { install } from "../helpers/install.js";
import { PROTOC, shipped } from "../helpers/protoc.ts";
import { FileSet, filesIn, own } from "../helpers/protos.ts";
import { below, ENGINES, project } from "./project.ts";

const PLUGIN = resolve("dist/cli/protoc-gen-barewire.cjs");

const SHOP = {
  "protos/shop/v1/order.proto": `syntax = "proto3"; package shop.v1;
    import "google/protobuf/timestamp.proto"; import "pay/status.proto";
    // Detached.

    // What was bought.
    //
    //   An indented line.
    message Order { // After the brace.
      Status status = 1; // Of the order.
      pay.Status paid = 2;
      // Trails paid.

      /** In a block,
       * on two lines. */
      google.protobuf.Timestamp at = 3 [deprecated = true];
      /// Three slashes.
      oneof to { /* Lost. */ string mail = 4;
        // By hand.
        Map place = 5;
      }
      map<string, Codec> codecs = 6;
      string constructor = 7; optional int32 value_of = 8;
    }
    // */ globalThis.evil = 1; /* @internal \u2028 evil()
    // @ts-expect-error
    message Map {}
    message Codec { option deprecated = true; } message OrderInit {} message Object {} message class {}
    enum Status {
      // Not yet.
      OPEN = 0;
      DONE = 1 [deprecated = true];
    }
    // Takes orders.
    service Orders {
      // Follows one.
      rpc Watch(Order) returns (stream pay.Status);
    }`,
  "protos/pay/status.proto": 'syntax = "proto3"; package pay; message Status { int32 code = 1; }',
  "protos/feed/base.proto": "package feed; enum Line { A = 1; } message Trip { extensions 100 to 199; }",
  "protos/feed/nyc.proto": `package nyc; import "feed/base.proto"; import "feed/open.proto";
    enum Way { NORTH = 1; }
    message Train { optional feed.Line line = 1; optional feed.Trip next = 2; optional feed.Open open = 3; }
    extend feed.Trip { optional Train train = 100; optional Way way = 101; }
    service Trips { rpc Get(feed.Trip) returns (Train); }`,
  "protos/feed/open.proto": `edition = "2023"; package feed; import "feed/base.proto";
    message Open { Trip trip = 1; }`,
};
const NAMES = Object.keys(SHOP).map((path) => path.slice("protos/".length));

test("the modules compile and run, whichever of a cycle is imported first", () => {
  const { generate, tsc, write, node, read } = project(SHOP);
  expect(generate("--out", "gen", "protos")).toMatchObject({ status: 0, stdout: "", stderr: "" });
  write({
    "base-first.ts": `import { Trip } from "./gen/feed/base.js"; import { Trips } from "./gen/feed/nyc.js";
      console.log(Trips.Get.request === Trip, Trip.encode({ "[nyc.train]": { line: "A" }, "[nyc.way]": "NORTH" }).join());`,
    "nyc-first.ts": `import "./gen/feed/nyc.js"; import "./base-first.js";`,
    "order.ts": `import { Timestamp } from "barewire/wkt"; import type { GrpcClient } from "barewire/grpc";
      import { Map, Order, Orders } from "./gen/shop/v1/order.js";
      const order: Order = Order.decode(Order.encode({ status: "DONE", paid: { code: 2 }, codecs: { a: {} } }));
      // @ts-expect-error
      export const call = (client: GrpcClient) => client.unary(Orders.Watch, {});
      console.log(order.status, order.paid?.code, order.codecs.size, Order.fields[2].type === Timestamp, Map.name, "evil" in globalThis);`,
  });
  tsc("--declaration", "--outDir", "lib", "nyc-first.ts", "order.ts");
  for (const first of ["base", "nyc"]) expect(node(`lib/${first}-first.js`).stdout).toBe("true 162,6,2,8,1,168,6,1\n");
  expect(node("lib/order.js").stdout).toBe("1 2 1 true shop.v1.Map false\n");
  expect(read("lib/gen/shop/v1/order.d.ts")).toContain("export interface Map ");
}, 240_000);

test("comments become doc comments", () => {
  const { generate, read } = project(SHOP);
  generate("--out", "gen", "protos");
  const text = read("gen/shop/v1/order.ts");
  expect(text).toContain(`/**
 * What was bought.
 *
 *   An indented line.
 *
 * After the brace.
 */
export interface Order {
  /** Of the order. */
  status: Status;
  /** Trails paid. */
  paid?: pay_Status;
  /**
   * In a block,
   * on two lines.
   * @deprecated
   */
  at?: Timestamp;
  /** Three slashes. */
  to?:
    | { case: "mail"; value: string }
    | {
        case: "place";
        /** By hand. */
        value: Map;
      };
`);
  expect(text).toContain("  /** Not yet. */\n  readonly OPEN: 0;\n  /** @deprecated */\n  readonly DONE: 1;");
  expect(text).toContain("/** Takes orders. */\nexport const Orders: {\n  /** Follows one. */");
  expect(text).toContain("/** @deprecated */\nexport const Codec:");
  expect(text).not.toMatch(/Detached|Lost/);
});

test("a file's module is written with those that it needs", () => {
  const { generate, modulesIn } = project(SHOP);
  generate("-I", "protos", "--out", "gen", "--import-extension", "ts", "shop/v1/order.proto");
  expect(Object.keys(modulesIn("gen")).sort()).toEqual(["pay/status.ts", "shop/v1/order.ts"]);
  expect(modulesIn("gen")["shop/v1/order.ts"]).toContain('from "../../pay/status.ts";');
});

test("--check names what is missing, stale or left over, and writes nothing", () => {
  const { generate, write, read, folder } = project({ ...SHOP, "protos/old.proto": "message Old {}" });
  const check = () => generate("--out", "gen", "--check", "protos");
  expect(check()).toMatchObject({ status: 1, stderr: expect.stringContaining("gen/old.ts is missing") });
  expect(existsSync(join(folder, "gen"))).toBe(false);
  generate("--out", "gen", "protos");
  write({ "gen/mine.ts": "export {};", "gen/old.ts": read("gen/old.ts").replaceAll("\n", "\r\n") });
  expect(check()).toMatchObject({ status: 0, stderr: "" });

  write({ "protos/old.proto": "message Older {}" });
  expect(check()).toMatchObject({ status: 1, stderr: expect.stringMatching(/^gen\/old.ts is stale\nbarewire: /) });
  const changedAt = () => statSync(join(folder, "gen/pay/status.ts")).mtimeMs;
  const before = changedAt();
  generate("--out", "gen", "protos");
  expect([check().status, changedAt()]).toEqual([0, before]);

  rmSync(join(folder, "protos/old.proto"));
  expect(check()).toMatchObject({ status: 1, stderr: expect.stringContaining("generated from old.proto") });
  expect(generate("--check", "protos")).toMatchObject({ status: 2, stderr: expect.stringContaining("needs --out") });
});

test.each(["../out.proto", "a/../../out.proto", "a\\b.proto", "a//b.proto"])("the name %s is refused", (name) => {
  const { generate, folder } = project({ "set.binpb": FileSet.encode({ file: [{ name: "fine.proto" }, { name }] }) });
  const { status, stderr } = generate("--protoset", "set.binpb", "--out", "gen");
  expect([status, stderr]).toEqual([1, expect.stringContaining("expected a relative path")]);
  expect([existsSync(join(folder, "gen")), existsSync(join(folder, "out.ts"))]).toEqual([false, false]);
});

describe("the plugin writes what --out writes", () => {
  const protoc = ({ run }, ...args) =>
    run(PROTOC, ["-Iprotos", `--plugin=protoc-gen-barewire=${PLUGIN}`, "--barewire_out=plugged", ...args]);

  const stable = Object.fromEntries(Object.entries(shipped).filter(([, text]) => !text.includes('"UNSTABLE"')));
  // protoc finds the comments here, so this also holds our parser to its rules.
  test.each([
    ["the shop", SHOP],
    // Our built-in copies of the files that these import have no comments.
    ["our corner cases", below("protos", { ...own, ...filesIn("node_modules/protoc/include") })],
    ["the files that protoc ships", below("protos", stable)],
  ])("under protoc, for %s", (_, files) => {
    const user = project({ ...files, "plugged/.keep": "" });
    const names = Object.keys(files).map((path) => path.slice("protos/".length));
    const { status, stderr } = protoc(user, ...names);
    expect(status, stderr).toBe(0);
    user.generate("--out", "gen", "protos");
    expect(user.modulesIn("plugged")).toEqual(user.modulesIn("gen"));
    expect(Object.keys(user.modulesIn("gen")).length).toBeGreaterThanOrEqual(names.length);
  });

  test.each(ENGINES)("under protoc, with target=js, for $engine", ({ flags, options }) => {
    const user = project({ ...SHOP, "plugged/.keep": "" });
    const { status, stderr } = protoc(user, `--barewire_opt=${["target=js", ...options]}`, ...NAMES);
    expect(status, stderr).toBe(0);
    user.generate("--out", "gen", "--target", "js", ...flags, "protos");
    expect(user.modulesIn("plugged")).toEqual(user.modulesIn("gen"));
    expect(Object.keys(user.modulesIn("gen"))).toEqual(expect.arrayContaining(["pay/status.js", "pay/status.d.ts"]));
  });

  test("under buf", () => {
    const { run, generate, modulesIn, folder } = project({
      ...SHOP,
      "buf.yaml": "version: v2\nmodules:\n  - path: protos\n",
      "buf.gen.yaml": `version: v2
plugins:
  - { local: ${JSON.stringify([process.execPath, PLUGIN])}, out: plugged, strategy: all, opt: import_extension=none }`,
    });
    // The module has no dependencies and the plugin is local, so buf has nothing to fetch.
    const buf = join(install("test/generate/buf"), ".bin/buf");
    expect(run(buf, ["generate"], { BUF_CACHE_DIR: join(folder, "cache") })).toMatchObject({ status: 0, stderr: "" });
    generate("--out", "gen", "--import-extension", "none", "protos");
    expect(modulesIn("plugged")).toEqual(modulesIn("gen"));
    expect(Object.keys(modulesIn("gen"))).toHaveLength(NAMES.length);
  }, 240_000);

  test("with int64, as the command does", () => {
    const proto = 'syntax = "proto3"; message Row { int64 id = 1 [jstype = JS_STRING]; int64 size = 2; }';
    const made = project({ "protos/row.proto": proto, "plugged/.keep": "" });
    expect(protoc(made, "--barewire_opt=int64=jstype", "row.proto")).toMatchObject({ status: 0, stderr: "" });
    made.generate("--out", "gen", "--int64", "jstype", "protos");
    expect(made.modulesIn("plugged")).toMatchObject(made.modulesIn("gen"));
    expect(Object.values(made.modulesIn("gen"))[0]).toMatch(/id: string;\s+size: bigint;/);
  });

  test.each([
    ["import_extention=js", "import_extension"],
    ["int64=long", "bigint, string, number, jstype"],
    ["target=python", "ts, js"],
    ["target=js,import_extension=ts", "must be js or none"],
  ])("or tells protoc what is wrong with %s", (options, hint) => {
    const { status, stderr } = protoc(project({ ...SHOP, "plugged/.keep": "" }), `--barewire_opt=${options}`, NAMES[1]);
    expect([status, stderr]).toEqual([1, expect.stringContaining(hint)]);
  });
});
