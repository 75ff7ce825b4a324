// The server behind the page, as the built command runs it. test/runtimes/ui.integration.test.ts has the page itself.

import { generateKeyPairSync } from "node:crypto";
import { once } from "node:events";
import { existsSync, mkdirSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { createServer, request } from "node:http";
import { join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { text } from "node:stream/consumers";
import { ServerCredentials } from "@grpc/grpc-js";
import { Writer } from "barewire";
import { loadDescriptorSet } from "barewire/schema";
import { describe, expect, test } from "vitest";
import { all } from "../helpers/all.ts";
import { authority, named } from "../helpers/certificates.ts";
import { folder, shellAsync } from "../helpers/cli.ts";
import { Echo, listen, PROTO, startConnect, startGrpcJs } from "../helpers/grpc-servers.ts";
import { install } from "../helpers/install.js";
import { temporaryFolder } from "../helpers/temporary.js";
import { echo, fileOf, metadataOf, startRawServer, startUi } from "../helpers/ui.ts";

const base64 = (bytes) => Buffer.from(bytes).toString("base64");
const note = (value) => base64(Echo.Say.request.encode(value));
const SAY = { path: "/test.v1.Echo/Say", request: note({ text: "hi" }) };
const eventually = (read) => expect.poll(read, { timeout: 30_000 });

/** Unlike `fetch`, this can set Host and Origin. */
async function send({ origin, token }, path, body?, headers = {}) {
  const all = Object.entries({ "x-barewire-token": token, ...headers }).filter(([, value]) => value !== undefined);
  const outgoing = request(origin + path, { method: body ? "POST" : "GET", headers: Object.fromEntries(all) });
  const [incoming] = await once(outgoing.end(typeof body === "object" ? JSON.stringify(body) : body), "response");
  return incoming;
}

const ask = async (ui, route, body = {}) => JSON.parse(await text(await send(ui, `/api/${route}`, body)));
const call = async (ui, start) =>
  (await all(createInterface(await send(ui, "/api/call", start)))).map((line) => JSON.parse(line));
const statusOf = async (ui, start) => (await call(ui, start)).at(-1).status;

describe("guards", () => {
  test("a request needs the token, our Host and our Origin", async () => {
    const { address, seen } = await startGrpcJs();
    const ui = await startUi(["-plaintext", address]);
    expect(ui.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/#token=[\w-]{32}$/);
    const { port } = new URL(ui.origin);
    const upgrade = {
      connection: "upgrade",
      upgrade: "websocket",
      "sec-websocket-version": "13",
      "sec-websocket-key": base64(new Uint8Array(16)),
    };
    for (const [headers, status] of [
      [{ "x-barewire-token": undefined }, 401],
      [{ "x-barewire-token": "" }, 401],
      [{ "x-barewire-token": ui.token.slice(0, -1) }, 401],
      [{ "x-barewire-token": `${ui.token}x` }, 401],
      [{ host: `rebound.test:${port}` }, 403],
      [{ host: `rebound.test:${port}`, origin: `http://rebound.test:${port}` }, 403],
      [{ host: "127.0.0.1:1" }, 403],
      [{ origin: "https://other.test" }, 403],
      [{ origin: "http://127.0.0.1:1" }, 403],
      [{ origin: "null" }, 403],
    ]) {
      for (const route of ["setup", "schema", "call", "send", "end"]) {
        expect((await send(ui, `/api/${route}`, SAY, headers)).statusCode, JSON.stringify(headers)).toBe(status);
      }
      expect((await send(ui, "/api/call", undefined, { ...upgrade, ...headers })).statusCode).toBe(status);
      if (status === 403) expect((await send(ui, "/", undefined, headers)).statusCode).toBe(403);
    }
    expect(seen.calls).toEqual([]);
    for (const host of [`127.0.0.1:${port}`, `localhost:${port}`]) {
      expect(await text(await send(ui, "/api/call", SAY, { host, origin: `http://${host}` }))).toContain('"code":0');
    }
    expect((await startUi(["-plaintext", address])).token).not.toBe(ui.token);
  });

  test("the pages are the built files, and cannot be framed", async () => {
    const ui = await startUi(["-plaintext", (await startGrpcJs()).address]);
    for (const [path, file] of [
      ["/", "dist/ui.html"],
      ["/playground", "dist/playground.html"],
    ]) {
      const page = await send({ origin: ui.origin }, path);
      expect(page.headers).toMatchObject({
        "content-security-policy": "frame-ancestors 'none'",
        "x-frame-options": "DENY",
        "referrer-policy": "no-referrer",
      });
      expect((await text(page)) === readFileSync(file, "utf8")).toBe(true);
    }
    expect(/content-security-policy" content="(.*?)"/.exec(readFileSync("dist/ui.html", "utf8"))[1]).toMatch(
      /^default-src 'none'; script-src 'sha256-\S+'; style-src 'sha256-\S+'; img-src data:; base-uri 'none'; form-action 'none'; connect-src 'self'$/,
    );
  });

  test.each(["-plaintext", "-web"])("with %s, neither a path nor metadata can name another server", async (flag) => {
    const [own, other] = await Promise.all([flag === "-web" ? startConnect() : startGrpcJs(), startConnect()]);
    const ui = await startUi([flag, own.url]);
    const { path } = SAY;
    for (const start of [
      ...[`//${other.address}${path}`, other.url + path, `@${other.address}${path}`, `/..${path}`, `${path}?a`].map(
        (path) => ({ path }),
      ),
      { metadata: [["host", other.address]] },
      { metadata: [["x-a", `a\r\nhost: ${other.address}`]] },
    ]) {
      expect(await statusOf(ui, { ...SAY, ...start })).toMatchObject({ code: 3, source: "client" });
    }
    expect((await send(ui, "/api/call", { ...SAY, metadata: [[":authority", other.address]] })).statusCode).toBe(400);
    expect(await statusOf(ui, { ...SAY, address: other.address })).toMatchObject({ code: 0 });
    expect(other.sockets).toEqual([]);
  });

  test("a malformed request is refused with its reason", async () => {
    const ui = await startUi(["-plaintext", (await startGrpcJs()).address]);
    for (const [body, reason] of [
      ["{", "JSON"],
      ["[]", "expected a JSON object"],
      [{}, '"path"'],
      [{ ...SAY, request: "!" }, "base64"],
      [{ ...SAY, metadata: [[1]] }, '"metadata"'],
      [{ ...SAY, metadata: [["x-bin", "!"]] }, "x-bin takes base64"],
      [{ ...SAY, deadline: "soon" }, "number of seconds"],
    ]) {
      const reply = await send(ui, "/api/call", body);
      expect([reply.statusCode, await text(reply)]).toEqual([400, expect.stringContaining(reason)]);
    }
  });
});

describe("credentials", () => {
  /** Repeats the secret metadata in every place that a server can put it. */
  async function startMirror() {
    const seen = [];
    const mirror = (call) => {
      const sent = Object.entries(call.metadata.getMap()).filter(([name]) => /^(x-|authorization)/.test(name));
      seen.push(Object.fromEntries(sent));
      const values = sent.map(([, value]) => value);
      const spellings = values.flatMap((value) => [value, base64(value), `${value}`.split(" ").at(-1)]);
      const message = spellings.reduce((writer, value) => writer.bytes(1, Buffer.from(value)), new Writer()).finish();
      const detail = new Writer().string(1, "type.googleapis.com/test.Seen").bytes(2, message).finish();
      const renamed = Object.fromEntries(sent.map(([name, value]) => [`saw-${name}`, value]));
      const details = Buffer.from(new Writer().int32(1, 16).bytes(3, detail).finish());
      call.sendMetadata(metadataOf(renamed));
      call.write(message);
      const metadata = metadataOf({ ...renamed, "grpc-status-details-bin": details });
      call.emit("error", { code: 16, details: `refused ${spellings.join(" and ")}`, metadata });
    };
    const reflection = "/grpc.reflection.v1.ServerReflection/ServerReflectionInfo";
    const refuse = (call) => call.emit("error", { code: 7, details: JSON.stringify(call.metadata.getMap()) });
    return { ...(await startRawServer({ "/test.Mirror/Show": mirror, [reflection]: refuse })), seen };
  }

  /** All that the page can learn, with whatever is in base64 also decoded. */
  async function everything(ui, metadata = []) {
    const events = await call(ui, { path: "/test.Mirror/Show", request: "", metadata });
    const json = JSON.stringify([await ask(ui, "setup"), await ask(ui, "schema"), events]);
    return { events, visible: json + json.replace(/[\w+/]{8,}/g, (word) => Buffer.from(word, "base64").toString()) };
  }

  test("the server gets them and the page does not, even when they are echoed", async () => {
    const { address, seen } = await startMirror();
    const ui = await startUi(
      [
        ...["-plaintext", address, "--token-file", fileOf("token", "first-t0ken\n"), "--expand-headers"],
        ...["-H", "x-key: literal-s3cret", "-H", `x-env: \${KEY}`, "-H", `x-key-bin: ${base64("binary-s3cret")}`],
        ...["--rpc-header", "x-secret: k9z", "--reflect-header", "x-schema-token: reflect-s3cret"],
      ],
      { env: { KEY: "variable-s3cret" } },
    );
    const first = await everything(ui, [["x-own", `\${KEY}`]]);
    fileOf("token", "second-t0ken");
    const second = await everything(ui);
    expect(seen[0]).toEqual({
      authorization: "Bearer first-t0ken",
      "x-key": "literal-s3cret",
      "x-env": "variable-s3cret",
      "x-key-bin": Buffer.from("binary-s3cret"),
      "x-secret": "k9z",
      "x-own": `\${KEY}`,
    });
    expect(seen[1].authorization).toBe("Bearer second-t0ken");
    expect(first.visible + second.visible).not.toMatch(/s3cret|t0ken/);
    const [, headers, reply, , { status }] = first.events;
    expect(headers.pairs).toEqual(
      expect.arrayContaining([
        ["saw-x-secret", "(hidden)"],
        ["saw-x-own", `\${KEY}`],
      ]),
    );
    expect(reply.isMasked).toBe(true);
    expect(status.message).toMatch(/^refused (?!.*k9z).*\(hidden\)/);
    expect(status.details[0].text).toContain(`1: "${"*".repeat("literal-s3cret".length)}"`);
  });

  test("a header that is no secret is not masked", async () => {
    const { address } = await startMirror();
    const ui = await startUi(["-plaintext", address, "-H", "x-goog-user-project: my-project", "-H", "x-env: prod"]);
    const { events, visible } = await everything(ui);
    expect(events.at(-1).status.message).toMatch(/my-project.* prod /);
    expect(visible).not.toMatch(/\(hidden\)|\*{6}|isMasked/);
  });

  test("a token file that has gone fails the call as unauthenticated", async () => {
    const { address } = await startMirror();
    const file = fileOf("passing-token", "t0ken");
    const schema = fileOf("empty.proto", 'syntax = "proto3";');
    const ui = await startUi(["-plaintext", address, "--token-file", file, "--proto", schema]);
    rmSync(join(folder, file));
    const events = await call(ui, { path: "/test.Mirror/Show", request: "" });
    expect(events.at(-1).status).toMatchObject({ code: 16, message: expect.stringContaining(file) });
  });

  test("Google's are hidden too", async () => {
    const cwd = temporaryFolder();
    mkdirSync(join(cwd, "node_modules"));
    symlinkSync(
      join(install("test/grpc/google"), "google-auth-library"),
      join(cwd, "node_modules/google-auth-library"),
    );
    // A service account signs its own token, and so asks nothing of Google.
    const { privateKey } = generateKeyPairSync("rsa", { modulusLength: 2048 });
    const private_key = privateKey.export({ type: "pkcs8", format: "pem" });
    const key = fileOf(
      "key.json",
      JSON.stringify({ type: "service_account", client_email: "a@shop.test", private_key }),
    );
    const metadataServer = await listen(createServer((_, response) => response.writeHead(404).end()));
    const env = {
      METADATA_SERVER_DETECTION: "none",
      GCE_METADATA_HOST: metadataServer.address,
      GOOGLE_APPLICATION_CREDENTIALS: join(folder, key),
    };
    const { address, seen } = await startMirror();
    const { visible } = await everything(
      await startUi(["-plaintext", "--google-default-credentials", address], { env, cwd }),
    );
    const [, claims, signature] = seen[0].authorization.split(".");
    expect(JSON.parse(Buffer.from(claims, "base64url").toString()).aud).toBe(`https://${address}/`);
    expect(visible).not.toContain(signature);
    expect(visible).toContain("(hidden)");
  });
});

describe("connections", () => {
  test("TLS, with reflection and --protoset-out", async () => {
    const pair = { cert_chain: Buffer.from(named.cert), private_key: Buffer.from(named.key) };
    const { address } = await startGrpcJs({ credentials: ServerCredentials.createSsl(null, [pair]) });
    const tls = ["-cacert", authority.certFile, "-servername", "echo.test"];
    const ui = await startUi([...tls, "--protoset-out", "saved.binpb", address]);
    const { descriptorSet } = await ask(ui, "schema");
    expect(loadDescriptorSet(Buffer.from(descriptorSet, "base64"), { lenient: true }).list("services")).toContain(
      "test.v1.Echo",
    );
    expect(await call(ui, SAY)).toContainEqual({ kind: "reply", bytes: SAY.request });
    expect(existsSync(join(folder, "saved.binpb"))).toBe(true);
  });

  test("a Unix socket", async () => {
    const { server } = await startGrpcJs();
    const path = join(folder, "echo.sock");
    await new Promise((bound) => server.bindAsync(`unix:${path}`, ServerCredentials.createInsecure(), bound));
    expect(await statusOf(await startUi(["-plaintext", "-unix", path]), SAY)).toMatchObject({ code: 0 });
  });

  test("a server that is down is named, and is used as soon as it is up", async () => {
    const { server, port, address } = await startGrpcJs();
    server.forceShutdown();
    const ui = await startUi(["-plaintext", "--connect-timeout", "2", address]);
    const failure = expect.stringContaining(`the connection to ${address} failed`);
    await eventually(ui.stderr).toEqual(failure);
    expect(await ask(ui, "schema")).toEqual({ problem: failure, lacksReflection: false });
    expect(await statusOf(ui, SAY)).toMatchObject({ code: 14, source: "connection", message: failure });
    await startGrpcJs({ port });
    expect(await statusOf(ui, SAY)).toMatchObject({ code: 0 });
  });

  test("a page that does not read slows the server down, and one that leaves cancels its call", async () => {
    const { address, seen } = await startGrpcJs();
    const ui = await startUi(["-plaintext", address]);
    const request = note({ count: 1e9, padding: new Uint8Array(100_000) });
    const reply = await send(ui, "/api/call", { path: "/test.v1.Echo/Repeat", request });
    let before = 0;
    const hasStalled = () => {
      const isSame = before > 0 && before === seen.written;
      before = seen.written;
      return isSame;
    };
    await expect.poll(hasStalled, { interval: 300, timeout: 30_000 }).toBe(true);
    expect(seen.written).toBeLessThan(1000);
    reply.destroy();
    await eventually(() => seen.calls[0].cancelled).toBe(true);
  });

  test("a sixth call at once is refused, until one ends", async () => {
    const ui = await startUi(["-plaintext", (await startRawServer({ "/a.B/C": echo })).address]);
    const open = () => send(ui, "/api/call", { path: "/a.B/C" });
    const running = await Promise.all(Array.from({ length: 5 }, open));
    expect(await text(await open())).toBe("5 calls are running, which is the limit; cancel one of them first");
    running[0].destroy();
    await eventually(async () => (await open()).statusCode).toBe(200);
    ui.child.kill("SIGINT");
    for (const reply of running) reply.on("error", () => {});
    expect(await once(ui.child, "exit")).toEqual([0, null]);
  });

  test.each([
    ["--proto missing.proto", 1, "missing.proto"],
    ["--token-file missing", 1, "missing"],
    ["--protoset -", 2, "standard input"],
    ["--insecure", 2, "the options for TLS do not go with plaintext"],
    ["-H s3cret", 2, "a header has the form 'name: value'"],
    ["--rpc-header 'te: s3cret'", 2, "te is reserved"],
    ["--max-time soon", 2, "--max-time must be a number of seconds"],
    ["--host 0.0.0.0", 2, "there is no option --host"],
    [`--proto ${resolve(PROTO)} --port $PORT`, 1, "address already in use"],
  ])("%s ends the command at once", async (flags, status, reason) => {
    const { address, port } = await startGrpcJs();
    const result = await shellAsync(`barewire ui -plaintext ${flags} ${address}`, { PORT: `${port}` });
    expect(result).toEqual({ status, stdout: "", stderr: expect.stringContaining(reason) });
    expect(result.stderr).not.toContain("s3cret");
  });
});
