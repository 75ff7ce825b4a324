import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { promisify } from "node:util";
import { ServerCredentials } from "@grpc/grpc-js";
import { describe, expect, test } from "vitest";
import { authority } from "../../helpers/certificates.ts";
import { folder } from "../../helpers/cli.ts";
import { PROTO, startGrpcJs } from "../../helpers/grpc-servers.ts";
import { descriptorSet } from "../../helpers/protoc.ts";
import { expectShownToAgree, PROTOS, runAliased, startExamples } from "./grpc-tools/server.ts";

const lines = (...texts) => texts.map((text) => `${text}\n`).join("");
const json = (value) => `${JSON.stringify(value, null, 2)}\n`;
const echoProto = `-proto ${resolve(PROTO)}`;

describe("the examples of grpcurl's README", () => {
  for (const name of ["protos", "work"]) mkdirSync(join(folder, name));
  cpSync(join(PROTOS, "service.proto"), join(folder, "protos/my-stuff.proto"));
  const set = descriptorSet({ "service.proto": readFileSync(join(PROTOS, "service.proto"), "utf8") });
  writeFileSync(join(folder, "work/my-protos.bin"), set);
  const SERVICE = "my.custom.server.Service";
  const DATA = `-d '{"id": 1234, "tags": ["foo","bar"]}'`;
  const REPLY = json({ id: 1234, tags: ["foo", "bar"] });
  const rpc = (name) => `rpc ${name} ( .my.custom.server.Request ) returns ( .my.custom.server.Request );`;
  const METHOD = lines(`${SERVICE}.MethodOne is a method:`, rpc("MethodOne"));
  const DESCRIBED = lines(
    `${SERVICE} is a service:`,
    "service Service {",
    `  ${rpc("Method")}`,
    `  ${rpc("MethodOne")}`,
    "}",
  );

  test.each([
    ["grpcurl -help", expect.stringContaining("-plaintext")],
    [`grpcurl HOST ${SERVICE}/Method`, "{}\n"],
    [`grpcurl -plaintext HOST ${SERVICE}/Method`, "{}\n"],
    [`grpcurl ${DATA} \\\n HOST ${SERVICE}/Method`, REPLY],
    [`grpcurl -d @ HOST ${SERVICE}/Method <<EOM\n${REPLY}EOM`, REPLY],
    ["grpcurl HOST list", lines("helloworld.Greeter", SERVICE)],
    ["grpcurl -protoset my-protos.bin list", lines(SERVICE)],
    ["grpcurl -import-path ../protos -proto my-stuff.proto list", lines(SERVICE)],
    [
      `grpcurl -plaintext -proto-out-dir "out_protos" "HOST" describe ${SERVICE}\ngrpcurl -proto out_protos/*.proto list`,
      DESCRIBED + lines(SERVICE),
    ],
    [
      `grpcurl -plaintext -protoset-out "out.protoset" "HOST" describe ${SERVICE}\ngrpcurl -protoset out.protoset list`,
      DESCRIBED + lines(SERVICE),
    ],
    [`grpcurl HOST list ${SERVICE}`, lines(`${SERVICE}.Method`, `${SERVICE}.MethodOne`)],
    [`grpcurl HOST describe ${SERVICE}.MethodOne`, METHOD],
    [`grpcurl -protoset my-protos.bin describe ${SERVICE}.MethodOne`, METHOD],
    [`grpcurl -import-path ../protos -proto my-stuff.proto describe ${SERVICE}.MethodOne`, METHOD],
  ])("%s", async (script, stdout) => {
    const server = await startExamples({ tls: !script.includes("-plaintext") });
    const result = await runAliased(`cd work\n${script}`, server, { NODE_EXTRA_CA_CERTS: authority.certFile });
    expect(result).toEqual({ status: 0, stdout, stderr: "" });
  });

  test("with headers", async () => {
    const server = await startExamples({ tls: true });
    const script = `grpcurl -H header1:value1 -H header2:value2 ${DATA} HOST ${SERVICE}/Method`;
    expect((await runAliased(script, server, { NODE_EXTRA_CA_CERTS: authority.certFile })).stdout).toBe(REPLY);
    expect(server.calls[0].metadata.getMap()).toMatchObject({ header1: "value1", header2: "value2" });
  });

  test("a field keeps its own name if the server's descriptor has no JSON name", async () => {
    const call = `-plaintext -d '{"user_name": "a"}' HOST ${SERVICE}.Method`;
    const { stdout } = await runAliased(
      `grpcurl ${call}\ngrpcurl -protoset work/my-protos.bin ${call}`,
      await startExamples(),
    );
    expect(stdout).toBe(json({ user_name: "a" }) + json({ userName: "a" }));
  });
});

test.each([
  [
    "grpcurl -plaintext HOST list test.v1.Echo",
    lines(...["Chat", "Join", "Repeat", "Say"].map((name) => `test.v1.Echo.${name}`)),
  ],
  ["grpcurl --plaintext=true -max-time 0 -cacert '' HOST list other.Idle", "(No methods)\n"],
  [
    `grpcurl -plaintext -d '{"text": "<a>", "totals": {"b": 2, "a": 1}}' HOST test.v1.Echo/Say`,
    json({ text: "TEXT", totals: { a: "1", b: "2" } }).replace("TEXT", "\\u003ca\\u003e"),
  ],
  [
    "grpcurl -plaintext -emit-defaults HOST test.v1.Echo.Say",
    json({ text: "", count: 0, status: 0, hang: false, padding: "", totals: {}, at: null, extra: null }),
  ],
  [
    `grpcurl -plaintext -d '{"extra": {"cents": 5, "@type": "x/other.Gift"}}' HOST test.v1.Echo/Say`,
    json({ extra: { "@type": "x/other.Gift", cents: 5 } }),
  ],
  [
    `grpcurl -plaintext -format text -d 'text: "a" count: 2' HOST test.v1.Echo/Repeat`,
    'text: "a"\n\x1etext: "a"\ncount: 1\n',
  ],
  [`printf 'text: "a"\\036' | grpcurl -plaintext -format text -d @ HOST test.v1.Echo/Join`, 'text: "a+"\n'],
  [
    `grpcurl -plaintext -format text -d 'totals <key: "k" value: 0> at <seconds: 1 nanos: 2>' HOST test.v1.Echo/Say`,
    lines("totals: <", '  key: "k"', "  value: 0", ">", "at: <", "  seconds:1 nanos:2 ", ">"),
  ],
])("%s, and the command that --show prints", async (script, stdout) => {
  const server = await startGrpcJs();
  expect(await runAliased(script, server)).toEqual({ status: 0, stdout, stderr: "" });
  await expectShownToAgree(script, server, stdout);
});

test("describe sorts, qualifies and names each kind of symbol", async () => {
  const symbols = "Shop Order Order.payment Order.StatesEntry Order.Line Order.State.OPEN is_gift".split(" ");
  const script = symbols.map((name) => `grpcurl -proto ${PROTOS}/kinds.proto describe kinds.${name}`).join("\n");
  expect((await runAliased(script)).stdout).toBe(`kinds.Shop is a service:
service Shop {
  rpc Get ( .kinds.Order ) returns ( .kinds.Order );
  // Watches an order,
  // until it is paid.
  rpc Watch ( stream .kinds.Order ) returns ( stream .kinds.Order ) {
    option deprecated = true;
  }
}
kinds.Order is a message:
message Order {
  // Who pays.
  required string payer_name = 1 [json_name = "who"];
  optional int32 count = 2 [default = 5, deprecated = true];
  oneof payment {
    string card = 4;
    .kinds.Order.Empty cash = 5;
  }
  repeated group Line = 6 {
    optional double price = 1;
  }
  map<string, .kinds.Order.State> states = 7;
  optional .kinds.Order parent = 8;
  message Empty {
  }
  enum State {
    NEW = 0;
    OPEN = 1;
    PAID = 2;
  }
  extensions 10 to 12, 15;
  reserved 9, 20 to max;
  reserved "old";
}
kinds.Order.payment is a one-of:
oneof payment {
  string card = 4;
  .kinds.Order.Empty cash = 5;
}
kinds.Order.StatesEntry is the entry type for a map field:
map<string, .kinds.Order.State> states = 7;
kinds.Order.Line is the type of a group field:
repeated group Line = 6 {
  optional double price = 1;
}
kinds.Order.State.OPEN is an enum value:
OPEN = 1;
kinds.is_gift is an extension:
extend .kinds.Order {
  optional bool is_gift = 10;
}
`);
});

test("-msg-template fills in nested messages, lists and maps, but not a type inside itself", async () => {
  const template = async (flags) =>
    (await runAliased(`grpcurl -msg-template ${flags}`)).stdout.split("\nMessage template:\n")[1];
  const empty = { who: "", count: 5, line: [], states: {}, parent: null };
  expect(await template(`-proto ${PROTOS}/kinds.proto describe kinds.Order`)).toBe(
    json({ who: "", count: 5, cash: {}, line: [{ price: 0 }], states: { "": "NEW" }, parent: empty }),
  );
  expect(JSON.parse(await template(`${echoProto} describe test.v1.Note`))).toMatchObject({
    at: "1970-01-01T00:00:00Z",
    extra: { "@type": "type.googleapis.com/google.protobuf.Empty", value: {} },
  });
});

test("a template can be sent as it is", async () => {
  const template = "grpcurl -plaintext -msg-template HOST describe test.v1.Note | sed '1,/^Message template:/d'";
  const script = `${template} | tee template.json | grpcurl -plaintext -emit-defaults -d @ HOST test.v1.Echo/Say`;
  const result = await runAliased(script, await startGrpcJs());
  expect(result).toEqual({ status: 0, stdout: readFileSync(join(folder, "template.json"), "utf8"), stderr: "" });
  expect(result.stdout).toContain('"value": {}');
});

test("numbers are printed as Go prints them", async () => {
  writeFileSync(
    join(folder, "numbers.proto"),
    `syntax = "proto3"; package test.v1; service Echo { rpc Say(Note) returns (Note); }
    message Note { repeated double values = 5; optional int32 count = 2; }`,
  );
  const data = '{"values": [0.0001, 0.00001, 999999.5, 1234567, -0, "NaN"]}';
  const script = `grpcurl -plaintext -emit-defaults -proto numbers.proto -d '${data}' HOST test.v1.Echo/Say`;
  const { stdout } = await runAliased(script, await startGrpcJs());
  expect(stdout).toContain('[\n    0.0001,\n    1e-05,\n    999999.5,\n    1.234567e+06,\n    -0,\n    "NaN"\n  ]');
});

test("a FieldMask is an object with its paths as they are", async () => {
  writeFileSync(
    join(folder, "masks.proto"),
    `syntax = "proto3"; package test.v1; import "google/protobuf/field_mask.proto";
    service Echo { rpc Say(Note) returns (Note); } message Note { google.protobuf.FieldMask mask = 5; }`,
  );
  const call = (mask) => `grpcurl -plaintext -proto masks.proto -d '{"mask": ${mask}}' HOST test.v1.Echo/Say`;
  const template = "grpcurl -proto masks.proto -msg-template describe test.v1.Note | tail -n 7";
  const script = [call('{"paths": ["a_b", "cD", "*"]}'), call('"aB"'), call('{"paths": "e"}'), template].join("\n");
  const masks = [["a_b", "cD", "*"], ["a_b"], ["e"], [""]].map((paths) => json({ mask: { paths } }));
  expect((await runAliased(script, await startGrpcJs())).stdout).toBe(masks.join(""));
});

test("-v prints the method and the metadata on standard output, without secrets that are sent", async () => {
  const headers = "-H x-b:2 -H x-empty -rpc-header 'x-a-bin: not base64' -H 'authorization: s3cret'";
  const { stdout } = await runAliased(`grpcurl -plaintext -v ${headers} HOST test.v1.Echo/Say`, await startGrpcJs());
  const echoed = "x-a-bin: bm90IGJhc2U2NA==\nx-b: 2\nx-empty: ";
  expect(stdout.replace(/^(date|grpc-accept-encoding): .*\n/gm, "")).toBe(`
Resolved method descriptor:
rpc Say ( .test.v1.Note ) returns ( .test.v1.Note );

Request metadata to send:
authorization: (hidden)
${echoed}

Response headers received:
content-type: application/grpc+proto
${echoed}

Response contents:
{}

Response trailers received:
${echoed}
Sent 0 requests and received 1 response
`);
});

test("a header that gRPC sets itself is left out, with a warning", async () => {
  const script = "grpcurl -plaintext -H 'Content-Type: application/json' HOST test.v1.Echo/Say";
  expect(await runAliased(script, await startGrpcJs())).toEqual({
    status: 0,
    stdout: "{}\n",
    stderr: expect.stringContaining("Warning: The header Content-Type"),
  });
});

test("-unix=true takes the path of a socket", async () => {
  const { server } = await startGrpcJs();
  await promisify(server.bindAsync).call(server, `unix:${folder}/echo.sock`, ServerCredentials.createInsecure());
  const script = "grpcurl -plaintext -unix=true -keepalive-time 30 -connect-timeout 2e1 echo.sock list";
  expect((await runAliased(script)).stdout).toBe(lines("other.Idle", "test.v1.Echo"));
});

test("-keepalive-time has a floor of 10 seconds", async () => {
  const script = [1, 30, 0].map((seconds) => `grpcurl --show -keepalive-time ${seconds} a:1 list`).join("\n");
  expect((await runAliased(script)).stdout.match(/(?<=--keepalive-time )\S+/g)).toEqual(["10", "30"]);
});

test("a custom option has its full name, from text and from a descriptor, in both tools", async () => {
  const text = `syntax = "proto3"; package a.b; import "google/protobuf/descriptor.proto";
    extend google.protobuf.FieldOptions { string tag = 5000; }
    message M {
      extend google.protobuf.FieldOptions { int32 rank = 5001; }
      int32 x = 1 [(tag) = "(t)"];
      int32 y = 2 [(rank) = 1, (b.tag) = "u"];
    }`;
  writeFileSync(join(folder, "options.proto"), text);
  writeFileSync(join(folder, "options.bin"), descriptorSet({ "options.proto": text }));
  for (const command of [
    "grpcurl -proto options.proto describe",
    "grpcurl -protoset options.bin describe",
    "grpc_cli type --noremotedb --protofiles=options.proto 127.0.0.1:1",
  ]) {
    const { stdout } = await runAliased(`${command} a.b.M`);
    expect(stdout).toContain('x = 1 [(.a.b.tag) = "(t)"];');
    expect(stdout).toContain("(.a.b.M.rank) = 1");
    expect(stdout).toContain('(.a.b.tag) = "u"');
  }
});

test("-vv adds sizes and times", async () => {
  const { stdout } = await runAliased(
    `grpcurl -plaintext -vv -d '{"text":"a"}' HOST test.v1.Echo/Say`,
    await startGrpcJs(),
  );
  expect(stdout).toMatch(
    /\nEstimated response size: 3 bytes\n.*\nTiming Data: [\d.]+m?s\n {2}InvokeRPC: [\d.]+m?s\n$/s,
  );
});

test("-format-error prints the status as a message", async () => {
  const script = `grpcurl -plaintext -format-error -d '{"status": 5, "text": "gone"}' HOST test.v1.Echo/Say`;
  const { status, stdout, stderr } = await runAliased(script, await startGrpcJs());
  expect([status, stdout]).toEqual([69, ""]);
  expect(JSON.parse(stderr)).toMatchObject({ code: 5, message: "gone", details: expect.any(Array) });
});

test("-use-reflection falls back to local files", async () => {
  const flags = `-plaintext -use-reflection -proto ${PROTOS}/greeter.proto HOST`;
  const script = `grpcurl ${flags} list\ngrpcurl ${flags} list helloworld.Greeter`;
  expect((await runAliased(script, await startGrpcJs())).stdout).toBe(
    lines("other.Idle", "test.v1.Echo", "helloworld.Greeter.SayHello"),
  );
});

test.each([
  [
    `-plaintext -d '{"status": 5, "text": "gone"}' HOST test.v1.Echo/Say`,
    69,
    /^ERROR:\n {2}Code: NotFound\n {2}Message: gone\n {2}Details:\n {2}1\)\t\{\n {4}\t {2}"@error": "google.rpc.ErrorInfo is not recognized/,
  ],
  [`-plaintext -max-time 0.5 ${echoProto} -d '{"hang": true}' HOST test.v1.Echo/Say`, 68, /Code: DeadlineExceeded\n/],
  [
    "-plaintext HOST test.v1.Echo/Sa",
    1,
    /^Error invoking method "test.v1.Echo\/Sa": service .* does not include a method named "Sa"/,
  ],
  ["-plaintext HOST Echo/Say", 1, /target server does not expose service "Echo"/],
  ["-plaintext -d '{}{}' HOST test.v1.Echo/Say", 1, /takes one request/],
  [`-plaintext -d @${resolve("package.json")} HOST test.v1.Echo/Say`, 1, /request 1: .*found @/],
  ["-plaintext HOST describe Note", 1, /^Failed to resolve symbol "Note": Symbol not found: Note\n$/],
  ["HOST list", 1, /^Failed to dial target host "127.0.0.1:\d+": /],
  ["HOST list -plaintext extra", 2, /Too many arguments/],
  ["list", 2, /No host:port specified/],
  ["-alts HOST list", 2, /-alts is not supported/],
  ["-web HOST list", 2, /there is no flag -web/],
  ["-max-time -1 HOST list", 2, /-max-time argument must/],
  ["-plaintext -insecure HOST list", 2, /can only be used with TLS/],
])("grpcurl %s exits %i", async (args, status, problem) => {
  expect(await runAliased(`grpcurl ${args}`, await startGrpcJs())).toEqual({
    status,
    stdout: "",
    stderr: expect.stringMatching(problem),
  });
});

test("a server without reflection is reported in grpcurl's words", async () => {
  expect(await runAliased("grpcurl -plaintext HOST list", await startGrpcJs({ reflection: false }))).toEqual({
    status: 1,
    stdout: "",
    stderr: "Failed to list services: server does not support the reflection API\n",
  });
});
