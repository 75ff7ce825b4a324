// The command lines of protowire's documentation, through aliases in a real shell. The bytes are those of its 1.2.1.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import * as grpc from "@grpc/grpc-js";
import { loadSync } from "@grpc/proto-loader";
import { expect, test } from "vitest";
import { folder, shellAsync } from "../../helpers/cli.ts";
import { bind } from "../../helpers/grpc-servers.ts";

const ALIASES = ["pw", "pw-grpc-frame", "pw-grpc-client"].map((name) => `alias ${name}='barewire as ${name}'`);

/** The output is in hex. */
async function run(script, env?) {
  const lines = [...ALIASES, `( ${script} ) > out.bin`, "status=$?", "od -An -v -tx1 out.bin", "exit $status"];
  const { stdout, ...rest } = await shellAsync(lines.join("\n"), env);
  return { ...rest, hex: stdout.replace(/\s/g, "") };
}

test.each([
  ["pw 1 int32 150 > message.bin; cat message.bin", "089601"],
  ["pw 2 string testing", "120774657374696e67"],
  ["pw int 150 | pw 3 bytes", "1a03089601"],
  ["(pw fixed64 10 && pw 2 bool true) | pw 4 bytes", "220b090a000000000000001001"],
  ["pw int 150 | pw 3 string", "1a03089601"],
  ["echo 150 | pw int", "089601"],
  ["pw 1 bytes ff00", "0a0466663030"],
  ["pw 1 int32 -1", "08ffffffffffffffffff01"],
  ["pw 1 float -.5", "0d000000bf"],
  ["pw 4 int32 3 270 86942", "2206038e029ea705"],
  ["pw int 0; pw bool false; pw string ''", ""],
  ["pw string '-h x'", "0a042d682078"],
  ["pw string -- --version", "0a092d2d76657273696f6e"],
  ["pw string -- --show", "0a062d2d73686f77"],
  ["printf 0801 | pw-grpc-frame wrap", "000000000430383031"],
  ["pw-grpc-frame wrap < /dev/null", "0000000000"],
  ["pw int 150 | pw-grpc-frame wrap --tag 2 | pw-grpc-frame unwrap", "089601"],
  ["(pw string a; pw 2 string b) | pw-grpc-frame --stream wrap", "000000000161000000000162"],
  ["(pw string a; pw string b) | pw-grpc-frame wrap --str | pw-grpc-frame unwrap --stream --tag=2", "120161120162"],
  ["pw-grpc-frame unwrap --stream < /dev/null", ""],
])("%s", async (script, hex) => {
  expect(await run(script)).toEqual({ status: 0, hex, stderr: "" });
});

test.each([
  ["pw", 2, "TYPE is required"],
  ["pw 1 int33 1", 2, 'did you mean "int32"'],
  ["pw int 1 --out hex", 2, "there is no flag --out"],
  ["pw --version", 2, "there is no flag --version"],
  ["pw int x", 1, "expected an integer"],
  ["pw int32 4294967296", 1, "expected an integer"],
  ["pw-grpc-frame", 2, "wrap or unwrap"],
  ["pw-grpc-frame warp", 2, 'See "barewire as pw-grpc-frame --help"'],
  ["pw-grpc-frame unwrap --stream --tag", 2, "--tag needs a value"],
  ["printf '\\0\\0\\0\\0\\5a' | pw-grpc-frame unwrap", 1, "frame"],
  ["pw-grpc-frame unwrap --tag x", 2, "--tag must be an integer"],
  ["pw-grpc-client --stream", 2, "could be --stream_request or --stream_response"],
  ["pw-grpc-client MyService", 2, "HOST:PORT/SERVICE/METHOD"],
])("%s exits with %i", async (script, status, problem) => {
  expect(await run(script)).toEqual({ status, hex: "", stderr: expect.stringContaining(problem) });
});

writeFileSync(
  join(folder, "service.proto"),
  `syntax = "proto3";
  message Query { string text = 1; }
  message Length { int32 count = 1; }
  service MyService {
    rpc UnaryMethod(Query) returns (Length);
    rpc ServerStream(Query) returns (stream Length);
    rpc ClientStream(stream Query) returns (Length);
    rpc BidirectionalStream(stream Query) returns (stream Length);
  }`,
);

/** It answers with the lengths of the texts. */
async function startService() {
  const server = new grpc.Server();
  const lengthOf = ({ text }) => ({ count: text.length });
  server.addService(loadSync(join(folder, "service.proto"), { defaults: true }).MyService, {
    UnaryMethod: ({ request }, done) => done(request.text ? null : { code: 3, details: "no text" }, lengthOf(request)),
    ServerStream(call) {
      for (const text of call.request.text.split("e")) call.write(lengthOf({ text }));
      call.end();
    },
    ClientStream(call, done) {
      let text = "";
      call.on("data", (query) => (text += query.text)).on("end", () => done(null, lengthOf({ text })));
    },
    BidirectionalStream: (call) => call.on("data", (query) => call.write(lengthOf(query))).on("end", () => call.end()),
  });
  return { HOST: (await bind(server)).address };
}

test.each([
  ['pw string "hello" | pw-grpc-client $HOST/MyService/UnaryMethod', "0805"],
  ['pw string "hello" | pw-grpc-client $HOST/MyService/ServerStream -os', "0a0208010a020803"],
  ['pw string "hello" | pw-grpc-client $HOST/MyService/ServerStream -os --tag 2', "1202080112020803"],
  ['pw string "hello" | pw-grpc-client --stream_response $HOST/MyService/ServerStream', "0a0208010a020803"],
  ['pw string "singleton item" | pw 1 bytes | pw-grpc-client $HOST/MyService/ClientStream -is', "080e"],
  [
    `((pw string "first" | pw bytes) && (pw string "second" | pw bytes)) |
      pw-grpc-client $HOST/MyService/BidirectionalStream -is -os`,
    "0a0208050a020806",
  ],
  // The documentation has nghttp in the place of curl.
  [
    `pw 1 string "my query" | pw-grpc-frame wrap > request.bin
    curl -sS --http2-prior-knowledge -H "Content-Type: application/grpc" -H "TE: trailers" --data-binary @request.bin \
      http://$HOST/MyService/UnaryMethod | pw-grpc-frame unwrap`,
    "0808",
  ],
])("%s", async (script, hex) => {
  expect(await run(script, await startService())).toEqual({ status: 0, hex, stderr: "" });
});

test("a failed call exits with 1", async () => {
  const result = await run("pw-grpc-client $HOST/MyService/UnaryMethod", await startService());
  expect(result).toEqual({ status: 1, hex: "", stderr: expect.stringContaining("no text") });
});
