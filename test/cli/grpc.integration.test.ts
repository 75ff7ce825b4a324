import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { text } from "node:stream/consumers";
import { ServerCredentials, ServerInterceptingCall } from "@grpc/grpc-js";
import { createSender } from "barewire/envelope";
import { expect, onTestFinished, test } from "vitest";
import { alice, authority, named, server } from "../helpers/certificates.ts";
import { CLI, folder, shellAsync } from "../helpers/cli.ts";
import { listen, PROTO, startConnect, startGrpcJs } from "../helpers/grpc-servers.ts";

const proto = `--proto ${resolve(PROTO)}`;
const A = '{\n  "text": "a"\n}\n';
const B = A.replace('"a"', '"b"');
const run = (script, { address }, env = {}) => shellAsync(script.replaceAll("HOST", address), env);

test.each([
  ["ls -plaintext HOST", "other.Idle\ntest.v1.Echo\n"],
  [`ls ${proto}`, "test.v1.Echo\n"],
  // Standard input can be read only once, and this needs the schema both to list and to save.
  [
    `ls ${proto} --protoset-out once.binpb > /dev/null; barewire ls --protoset - --protoset-out again.binpb < once.binpb`,
    "test.v1.Echo\n",
  ],
  ["ls http://HOST Echo", ["Say", "Repeat", "Join", "Chat"].map((name) => `test.v1.Echo.${name}\n`).join("")],
  ["ls -l --plaintext HOST test.v1.Echo.Chat", expect.stringContaining("rpc Chat(stream Note) returns (stream Note)")],
  ["describe -plaintext HOST", expect.stringContaining("// test.v1.Echo\nservice Echo {")],
  ["describe -plaintext HOST .test.v1.Note", expect.stringContaining("  map<string, int64> totals = 6;")],
  [
    `describe ${proto} Echo/Say -msg-template`,
    expect.stringContaining('"totals": {\n    "": "0"\n  },\n  "at": "1970-01-01T00:00:00Z"'),
  ],
  [`call -plaintext -d '{"text":"a"}' HOST test.v1.Echo/Say`, A],
  [`call -plaintext=true --d='{"text":"a"}' ${proto} HOST test.v1.Echo.Say`, A],
  [`call -plaintext -d '{"text":"a"} // note' HOST Say`, A],
  [`call -plaintext -d '// first\n{"text":"a" // "}\n} {"text":"b"}' HOST Chat`, A + B],
  ["call -plaintext HOST Say", "{}\n"],
  ["call -plaintext HOST Repeat 'count: 2' | barewire call -plaintext -format text -d @ HOST Join", 'text: "+"\n'],
  ["decode --in grpc 00000000000000000000 | barewire call -plaintext -format text -d @ HOST Join", 'text: "+"\n'],
  ["convert fffe7b002200740065007800740022003a002200610022007d00 | barewire call -plaintext -d @ HOST Say", A],
  [`call -plaintext --reply-format json HOST Say 'text: "a"'`, A],
  [`describe ${proto} Note -msg-template -format text`, expect.stringContaining('template:\ntotals {\n  key: ""')],
  ["call -plaintext -emit-defaults HOST Say", expect.stringContaining('"hang": false')],
  [`call -plaintext HOST Rep 'text: "a" count: 2'`, 'text: "a"\n# message 2\ntext: "a"\ncount: 1\n'],
  [`call -plaintext -d '{"text":"a"} {"text":"}b"}' HOST Join`, A.replace('"a"', '"a+}b"')],
  [`call -plaintext -gzip -d '{"text":"a"}{"text":"b"}' HOST Chat`, A + B],
  [`call -plaintext -format text -d "$(printf 'text: "a"\\036text: "b"')" HOST Join`, 'text: "a+b"\n'],
  [
    `call -plaintext HOST test.v1.Echo/Repeat '1: "a" 2: 2' | barewire call -plaintext -format raw -d @ HOST test.v1.Echo/Join`,
    '1: "a+a"\n',
  ],
  [`call -plaintext HOST Say '{"extra":{"@type":"x/other.Gift","cents":5}}'`, expect.stringContaining('"cents": 5')],
  ["field string a | barewire call -plaintext HOST/test.v1.Echo/Say --out hex", "0a0161\n"],
  [
    "convert 0a030a01610a00 | barewire call -plaintext -is -os --tag 2 HOST/test.v1.Echo/Chat | barewire convert --in binary --out hex",
    "12030a01611200\n",
  ],
  ["call -plaintext --format binary -d 0a0161 HOST test.v1.Echo/Say --out base64", "CgFh\n"],
])("barewire %s", async (args, stdout) => {
  const result = await run(`barewire ${args}`, await startGrpcJs());
  expect(result, result.stderr).toMatchObject({ status: 0, stdout });
});

test("call takes the flags for names in JSON, and its errors name them", async () => {
  writeFileSync(
    join(folder, "clash.proto"),
    `package test.v1;
    enum Count { ONE = 1; }
    message Note { optional string the_text = 1; optional Count count = 2; optional string theText = 9; }
    service Echo { rpc Say(Note) returns (Note); }`,
  );
  const echo = await startGrpcJs();
  const call = (flags, json) => run(`barewire call -plaintext -proto clash.proto ${flags} -d '${json}' HOST Say`, echo);
  const { stdout } = await call("-proto-names -enum-numbers", '{"the_text": "a", "count": "ONE"}');
  expect(JSON.parse(stdout)).toEqual({ the_text: "a", count: 1 });
  expect((await call("", '{"theText": "a"}')).stderr).toContain("; use --proto-names");
});

test.each([
  [
    `call -plaintext -d '{"status":5,"text":"gone"}' HOST Say`,
    69,
    /Code: NotFound\n {2}Message: gone\n.*ErrorInfo\n {4}reason: "ROW_GONE"/,
  ],
  [
    `call -plaintext -max-time 1 ${proto} -d '{"hang":true}' HOST Say`,
    68,
    /DeadlineExceeded\n {2}Message: timed out after 1000 ms \(--max-time\)\n$/,
  ],
  [
    `call -plaintext -max-msg-sz 1 ${proto} -d '{"text":"a"}' HOST Say`,
    72,
    /Message: a reply is over the limit of 1 bytes \(--max-msg-sz\)\n$/,
  ],
  ["ls -plaintext -max-msg-sz 1 HOST", 1, /^barewire: resource_exhausted: a reply .* \(--max-msg-sz\)\n$/],
  [`call -plaintext -d '{"status":5,"text":"no (maxBytes)"}' HOST Say`, 69, /Message: no \(maxBytes\)\n/],
  ["call -plaintext -format raw HOST test.v1.Echo/Nope", 76, /Unimplemented/],
  ["call HOST Say", 1, /try --plaintext/],
  ["call -format raw HOST a.B/C", 1, /try --plaintext/],
  ["ls --web HOST", 1, /try --plaintext/],
  ["call -plaintext HOST Sya", 1, /no method "Sya"/],
  [`call -plaintext -d '{}{"txt":1}' HOST Join`, 1, /request 2: .*did you mean "text"/],
  ["call -plaintext -d '{}{}' HOST Say", 2, /takes one request/],
  ["call -plaintext -H nonsense HOST Say", 2, /name: value/],
  ["call -plaintext -insecure HOST Say", 2, /do not go with plaintext/],
  ["call -plaintxt HOST Say", 2, /did you mean "--plaintext"/],
  ["call -plaintext -format-error HOST Say", 2, /needs --style grpcurl/],
  ["call HOST", 2, /expected a method/],
])("barewire %s exits %i", async (args, status, problem) => {
  expect(await run(`barewire ${args}`, await startGrpcJs())).toEqual({
    status,
    stdout: "",
    stderr: expect.stringMatching(problem),
  });
});

test("advice on a token in plaintext names the flag", async () => {
  const { port } = await startGrpcJs();
  // The test's own server, by an address that does not count as loopback.
  const { status, stderr } = await shellAsync(
    `barewire ls -plaintext -token-file /dev/null '[::ffff:127.0.0.1]:${port}'`,
  );
  expect([status, stderr]).toEqual([
    2,
    expect.stringContaining("plaintext; use TLS, or set --allow-plaintext-token\n"),
  ]);
});

test("with no reflection, fields go by number, and JSON asks for a schema", async () => {
  const bare = await startGrpcJs({ reflection: false });
  expect(await run("echo '2: 7' | barewire call -plaintext -d @ HOST test.v1.Echo/Say", bare)).toMatchObject({
    status: 0,
    stdout: "2: 7\n",
  });
  expect(await run("barewire call -plaintext -d '{}' HOST test.v1.Echo/Say", bare)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("--proto"),
  });
});

test.each(["-max-time 0.3", "-web -connect-timeout 0.3"])("%s ends a stalled handshake", async (flags) => {
  const start = Date.now();
  const { stderr } = await run(`barewire call ${flags} ${proto} HOST Say`, await listen(createServer()));
  expect(stderr).toContain(`300 ms (-${flags.split(" ").at(-2)})\n`);
  expect(Date.now() - start).toBeLessThan(10_000);
});

test.each(["call HOST Say", "describe HOST", "ls -l HOST"])("-max-time is the total for %s", async (command) => {
  // Each answer comes within the limit, and all of them together do not.
  const slowly = (_method, call) =>
    new ServerInterceptingCall(call, { sendMessage: (reply, next) => setTimeout(next, 400, reply) });
  const slow = await startGrpcJs({ options: { interceptors: [slowly] } });
  expect(await run(`barewire ${command} -plaintext -max-time 1`, slow)).toEqual({
    status: 68,
    stdout: "",
    stderr: "ERROR:\n  Code: DeadlineExceeded\n  Message: timed out after 1000 ms (--max-time)\n",
  });
});

/** Standard input stays open, and nothing comes. */
async function callWithIdleInput(...flags) {
  const { address } = await startGrpcJs();
  const child = spawn(process.execPath, [CLI, "call", "-plaintext", ...flags, address, "Say"]);
  onTestFinished(() => void child.kill());
  const [stderr, [status]] = await Promise.all([text(child.stderr), once(child, "exit")]);
  return { status, stderr };
}

test("-max-time covers the wait for the request", async () => {
  expect((await callWithIdleInput("-max-time", "1", "-d", "@")).status).toBe(68);
});

test("a request that is piped without -d @ gives a warning, and other input is left alone", async () => {
  const echo = await startGrpcJs();
  const call = "barewire call -plaintext HOST Say";
  const warned = { status: 0, stdout: "{}\n", stderr: expect.stringMatching(/^barewire: warning: .*-d @.*\n$/) };
  expect(await run(`echo '{"text":"a"}' | ${call}`, echo)).toEqual(warned);
  expect(await run(`echo '{"text":"a"}' >request.json; ${call} <request.json`, echo)).toEqual(warned);
  expect(await run(`${call} </dev/null; true | ${call}`, echo)).toEqual({ status: 0, stdout: "{}\n{}\n", stderr: "" });
  expect(await callWithIdleInput()).toEqual({ status: 0, stderr: "" });
  const loop = `printf 'a\\nb\\n' | while read line; do echo $line $(${call}); done`;
  expect(await run(loop, echo)).toEqual({ status: 0, stdout: "a {}\nb {}\n", stderr: "" });
  const fileLoop = `echo a >list; while read line; do ${call}; done <list`;
  expect(await run(fileLoop, echo)).toEqual({ status: 0, stdout: "{}\n", stderr: "" });
});

test("replies are printed as they arrive, while the input is still open", async () => {
  const { address, server } = await startGrpcJs();
  const child = spawn(process.execPath, [CLI, "call", "-plaintext", "-d", "@", address, "Chat"]);
  onTestFinished(() => void child.kill());
  for (const text of [A, B]) {
    child.stdin.write(text);
    expect(`${(await once(child.stdout, "data"))[0]}`).toBe(text);
  }
  server.forceShutdown();
  expect((await once(child, "exit"))[0]).toBeGreaterThan(64);
});

test("-v shows metadata, and hides what may be a secret", async () => {
  const echo = await startGrpcJs();
  writeFileSync(join(folder, "token"), "s3cret\r\n");
  const headers = `-H 'x-id-bin: /w==' -expand-headers -rpc-header 'x-own: $\{KEY}'`;
  const { stdout, stderr } = await run(`barewire call -v -plaintext --token-file token ${headers} HOST Say`, echo, {
    KEY: "s3cret",
  });
  expect(echo.seen.calls[0].metadata.getMap()).toMatchObject({ authorization: "Bearer s3cret", "x-own": "s3cret" });
  expect([stdout, stderr.includes("s3cret")]).toEqual(["{}\n", false]);
  expect(stderr).toMatch(/authorization: \(hidden\).*Response trailers:.*x-id-bin: \/w==/s);
});

test("TLS flags work natively and with --web", async () => {
  const native = await startGrpcJs({
    credentials: ServerCredentials.createSsl(
      authority.cert,
      [{ cert_chain: named.cert, private_key: named.key }],
      true,
    ),
  });
  const web = await startConnect({ cert: named.cert, key: named.key, ca: authority.cert, requestCert: true });
  const flags = `-cert ${alice.certFile} -key ${alice.keyFile} ${proto} -d '{"text":"a"}' HOST Say`;
  for (const [target, protocol] of [
    [native, ""],
    [web, "--web"],
  ]) {
    expect(
      (await run(`barewire call ${protocol} -cacert ${authority.certFile} -authority echo.test ${flags}`, target))
        .stdout,
    ).toBe(A);
    expect((await run(`barewire call ${protocol} -insecure ${flags}`, target)).stdout).toBe(A);
    expect(await run(`barewire call ${protocol} ${flags}`, target)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("certificate"),
    });
  }
});

async function startProxy(flags) {
  const { address } = await startGrpcJs();
  const child = spawn(process.execPath, [
    CLI,
    ...`code proxy ${address} --plaintext --service Echo=test.v1.Echo --json ${flags}`.trim().split(" "),
  ]);
  onTestFinished(() => void child.kill());
  return JSON.parse((await once(createInterface(child.stdout), "line"))[0]).url;
}

test("code proxy serves on loopback", async () => {
  const url = await startProxy("");
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:/);
  expect(await createSender({ url }).send({ service: "Echo", method: "say", body: Uint8Array.of(16, 1) })).toEqual(
    Uint8Array.of(16, 1),
  );
});

test.each([
  ["alice.test", ""],
  ["bob", "permission_denied"],
])("code proxy --allow %s, called by alice", async (name, refusal) => {
  const url = await startProxy(
    `--tls-cert ${server.certFile} --tls-key ${server.keyFile} --client-ca ${authority.certFile} --allow ${name}`,
  );
  const curl = `curl -fsS --noproxy '*' --cacert ${authority.certFile} --cert ${alice.certFile} --key ${alice.keyFile} --data-binary @- ${url}`;
  const { status, stdout } = await shellAsync(`barewire encode '2: "Echo" 3: "say"' | ${curl}`);
  expect([status, /\[(\w+)\]/.exec(stdout)?.[1] ?? stdout]).toEqual([0, refusal]);
});

test("call --deterministic sends maps in key order, and needs a type", async () => {
  const server = await startGrpcJs();
  const request = `-plaintext -d '{"totals":{"b":1,"a":2}}' HOST Say`;
  await run(`barewire call ${request} && barewire call --deterministic ${request}`, server);
  expect(server.seen.calls.map(({ request }) => Object.keys(request.totals).join(""))).toEqual(["ba", "ab"]);
  for (const format of ["raw", "binary"]) {
    const result = await run(
      `barewire call -plaintext --deterministic -format ${format} HOST test.v1.Echo/Say`,
      server,
    );
    expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining("needs a request with a type") });
  }
});

test("Latin-1 on standard input is refused with its line", async () => {
  const script = `printf '{\\n"text": "caf\\351"}' | barewire call -plaintext -d @ HOST Say`;
  const stderr = expect.stringContaining("standard input: line 2: expected text in UTF-8 or UTF-16");
  expect(await run(script, await startGrpcJs())).toMatchObject({ stdout: "", stderr });
});
