import { once } from "node:events";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http2";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { authority } from "../../helpers/certificates.ts";
import { folder } from "../../helpers/cli.ts";
import { startGrpcJs } from "../../helpers/grpc-servers.ts";
import { expectShownToAgree, PROTOS, runAliased, startExamples } from "./grpc-tools/server.ts";

cpSync(join(PROTOS, "greeter.proto"), join(folder, "examples/protos/helloworld.proto"));
writeFileSync(join(folder, "input.bin"), "\n\x03Ada");

describe("the examples of grpc_cli's documentation", () => {
  const RPC = "  rpc SayHello(helloworld.HelloRequest) returns (helloworld.HelloReply) {}\n";

  test.each([
    ["grpc_cli help", expect.stringContaining("--protofiles")],
    // In the server's order.
    ["grpc_cli ls HOST", "my.custom.server.Service\nhelloworld.Greeter\n"],
    [
      "grpc_cli ls HOST helloworld.Greeter -l",
      `filename: helloworld.proto\npackage: helloworld;\nservice Greeter {\n${RPC}}\n\n`,
    ],
    ["grpc_cli ls HOST helloworld.Greeter.SayHello -l", RPC],
    ["grpc_cli ls HOST helloworld.Greeter/SayHello", "SayHello\n"],
    ["grpc_cli type HOST helloworld.HelloRequest", "message HelloRequest {\n  string name = 1;\n}\n"],
    [`grpc_cli call HOST SayHello "name: 'gRPC CLI'"`, 'message: "Hello gRPC CLI"\n'],
  ])("%s", async (script, stdout) => {
    expect(await runAliased(script, await startExamples())).toMatchObject({ status: 0, stdout });
  });

  test.each([
    [
      `grpc_cli call HOST SayHello "name: 'world'" \\\n --protofiles=examples/protos/helloworld.proto`,
      'message: "Hello world"\n',
    ],
    [
      `grpc_cli call HOST SayHello "name: 'world'" --protofiles=helloworld.proto --proto_path=none:examples/protos --noremotedb`,
      'message: "Hello world"\n',
    ],
    [
      "echo older and longer output >output.bin\n" +
        "grpc_cli call HOST /helloworld.Greeter/SayHello --input_binary_file=input.bin --output_binary_file=output.bin\n" +
        "cat output.bin",
      "\n\tHello Ada",
    ],
  ])("without reflection: %s", async (script, stdout) => {
    expect(await runAliased(script, await startExamples({ reflection: false }))).toMatchObject({ status: 0, stdout });
  });
});

test.each([
  ["grpc_cli list HOST test.v1.Echo", "Say\nRepeat\nJoin\nChat\n"],
  ["grpc_cli -l ls HOST /test.v1.Echo Chat", "  rpc Chat(stream test.v1.Note) returns (stream test.v1.Note) {}\n"],
  [`printf 'text: "a"\\n\\ncount: 1' | grpc_cli call HOST Say`, 'text: "a"\ncount: 1\n'],
  ["grpc_cli call HOST Echo/Repeat 'text: \"a\" count: 2'", 'text: "a"\ntext: "a"\ncount: 1\n'],
  [`printf 'text: "b"\\n\\n\\ntext:\\n"c"\\n' | grpc_cli call HOST Join 'text: "a"'`, 'text: "a+b+c"\n'],
  [`grpc_cli call HOST Say '{"text": "a"}' --json_input`, 'text: "a"\n'],
  [`grpc_cli call HOST Say 'totals { key: "<" value: 1 }' --json_output`, '{\n "totals": {\n  "\\u003c": "1"\n }\n}\n'],
  ["grpc_cli call HOST /test.v1.Echo/Say --binary_input --infile input.bin", 'text: "Ada"\n'],
  ["grpc_cli call HOST /test.v1.Echo/Say '' --binary_input --json_output", "{}\n"],
  [`grpc_cli call HOST /test.v1.Echo/Say "$(cat input.bin)" --binary_input --binary_output`, "\n\x03Ada"],
  [`grpc_cli call HOST Repeat 'text: "a" count: 2' --binary_output --nojson_output`, "\n\x01a\x10\0\n\x01a\x10\x01"],
])("%s, and the command that --show prints", async (script, stdout) => {
  const server = await startGrpcJs();
  const result = await runAliased(script, server);
  expect(result, result.stderr).toMatchObject({ status: 0, stdout });
  await expectShownToAgree(script, server, stdout);
});

test("type prints a message as C++ does", async () => {
  const script = `grpc_cli type HOST kinds.Order --protofiles kinds.proto --proto_path ${PROTOS}`;
  expect((await runAliased(script, await startGrpcJs())).stdout).toBe(`message Order {
  message Empty {
  }
  enum State {
    NEW = 0;
    PAID = 2;
    OPEN = 1;
  }
  map<string, .kinds.Order.State> states = 7;
  optional int32 count = 2 [default = 5, deprecated = true];
  required string payer_name = 1 [json_name = "who"];
  oneof payment {
    .kinds.Order.Empty cash = 5;
    string card = 4;
  }
  repeated group Line = 6 {
    optional double price = 1;
  }
  optional .kinds.Order parent = 8;
  extensions 10 to 12;
  extensions 15;
  reserved 20 to max, 9;
  reserved "old";
}
`);
});

test("metadata and the status go to standard error", async () => {
  const server = await startGrpcJs();
  const { stderr } = await runAliased(String.raw`grpc_cli call HOST Say '' --metadata 'X-B:a\:b\\:x-a-bin:hi'`, server);
  expect(server.seen.calls[0].metadata.getMap()).toMatchObject({ "x-b": "a:b\\", "x-a-bin": Buffer.from("hi") });
  const pairs = "x-a-bin : aGk=\nx-b : a:b\\";
  expect(stderr.replace(/^date : .*\n/m, "")).toBe(`connecting to ${server.address}
Sending client initial metadata:
${pairs}
Received initial metadata from server:
${pairs}
Received trailing metadata from server:
${pairs}
Rpc succeeded with OK status
`);
});

test("--outfile appends, and one that cannot be written stops the call", async () => {
  const server = await startGrpcJs();
  const script = `grpc_cli ls HOST test.v1.Echo.Say --outfile=log\ngrpc_cli call HOST Say 'count: 1' --outfile=log`;
  expect((await runAliased(script, server)).stdout).toBe("");
  expect(readFileSync(join(folder, "log"), "utf8")).toBe("Say\ncount: 1\n");
  expect((await runAliased("grpc_cli call HOST Say '' --outfile=none/log", server)).status).toBe(1);
  expect(server.seen.calls).toHaveLength(1);
});

test.each(["--call_creds=access_token=s3cret", "--enable_ssl --access_token s3cret"])(
  "%s sends a token over TLS",
  async (flags) => {
    const server = await startExamples({ tls: true });
    const env = { GRPC_DEFAULT_SSL_ROOTS_FILE_PATH: authority.certFile };
    const { status, stderr } = await runAliased(`grpc_cli call HOST SayHello '' ${flags}`, server, env);
    expect([status, stderr.includes("s3cret")]).toEqual([0, false]);
    expect(server.calls[0].metadata.get("authorization")).toEqual(["Bearer s3cret"]);
  },
);

test("grpc_cli call exits 1 when its --timeout runs out", async () => {
  // This server never answers. grpc-js would enforce the deadline too, and its own message could come first.
  const silent = createServer().on("stream", (stream) => stream.on("error", () => {}));
  await once(silent.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void silent.close());
  const flags = "--protofiles=helloworld.proto --proto_path=examples/protos --noremotedb --timeout=0.5";
  const address = `127.0.0.1:${silent.address().port}`;
  expect(await runAliased(`grpc_cli call HOST SayHello '' ${flags}`, { address })).toEqual({
    status: 1,
    stdout: "",
    stderr: expect.stringMatching(/Rpc failed with status code 4, error message: Deadline Exceeded\n$/),
  });
});

test.each([
  [`call HOST Say 'status: 5 text: "gone"'`, /\nRpc failed with status code 5, error message: gone\n$/],
  ["call HOST Rep ''", /^Failed to find method Rep in proto files.\n$/],
  ["ls HOST test.v1.Nope", /^Service or method test.v1.Nope not found.\n$/],
  ["type HOST test.v1.Echo", /^Type test.v1.Echo not found.\n$/],
  ["call HOST", /Wrong number of arguments for call/],
  ["call HOST Say --metadata=a", /Failed to parse metadata flag/],
  ["call HOST Say --noremotedb", /--noremotedb needs --protofiles/],
  ["call HOST Say --batch", /--batch is not supported/],
  ["ls HOST --channel_creds_type=alts", /--channel_creds_type=alts is not supported/],
  ["totext a.proto A", /totext is not supported: use "barewire decode/],
])("grpc_cli %s exits 1", async (args, problem) => {
  expect(await runAliased(`grpc_cli ${args}`, await startGrpcJs())).toEqual({
    status: 1,
    stdout: "",
    stderr: expect.stringMatching(problem),
  });
});
