import { once } from "node:events";
import { createServer as createHttpServer } from "node:http";
import { createServer as createHttp2Server } from "node:http2";
import { connect, createServer } from "node:net";
import { join, resolve } from "node:path";
import { pipeline } from "node:stream";
import { GrpcError } from "barewire/grpc";
import { expect, onTestFinished, test, vi } from "vitest";
import { withConnectBudget } from "../../src/cli/grpc/connect-budget.ts";
import { folder, shellAsync } from "../helpers/cli.ts";
import { listen, PROTO, startConnect, startGrpcJs } from "../helpers/grpc-servers.ts";

const SAY = `--proto ${resolve(PROTO)} Say '{"text":"a"}'`;
const SAID = { status: 0, stdout: '{\n  "text": "a"\n}\n', stderr: "" };

/** Passes what comes to a Unix socket in the working folder on to a server. */
async function socketTo({ address }, name) {
  const port = Number(address.split(":")[1]);
  const relay = createServer((socket) => pipeline(socket, connect(port, "127.0.0.1"), socket, () => {}));
  await once(relay.listen(join(folder, name)), "listening");
  onTestFinished(() => void relay.close());
}

test.each([
  ["-unix a%41.sock", "a%41.sock"],
  ["-unix 50051", "50051"],
  [`-unix ${folder}/b.sock`, "b.sock"],
  ["unix:c.sock", "c.sock"],
  [`-unix unix://${folder}/d.sock`, "d.sock"],
])("Unix socket %# is reached", async (address, name) => {
  await socketTo(await startGrpcJs(), name);
  expect(await shellAsync(`barewire call -plaintext ${address} ${SAY}`)).toEqual(SAID);
});

test("dns: addresses work, and -web takes them and Unix sockets too", async () => {
  const [native, web] = [await startGrpcJs(), await startConnect()];
  await socketTo(web, "web.sock");
  for (const address of [`dns:///${native.address}`, `-web dns:${web.address}`, "-web -unix web.sock"]) {
    expect(await shellAsync(`barewire call -plaintext ${address} ${SAY}`)).toEqual(SAID);
  }
});

test.each([
  ["-web -keepalive-time 1", "no pings"],
  ["-keepalive-time soon", "a number of seconds"],
  ["-token-file a -google-default-credentials", "either"],
  ["-max-metadata-sz 0", "--max-metadata-sz"],
])("%s is refused", async (flags, problem) => {
  const { url } = await startGrpcJs();
  expect(await shellAsync(`barewire ls ${flags} ${url}`)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(problem),
  });
});

test("-max-metadata-sz sets the limit on metadata", async () => {
  const { url, seen } = await startGrpcJs();
  const { stderr } = await shellAsync(`barewire call -max-metadata-sz 40 -H 'a: 12345678' ${url} ${SAY}`);
  expect([stderr, seen.calls]).toEqual([expect.stringContaining("41 bytes, over the limit of 40"), []]);
});

test.each([
  ["as grpcurl -plaintext -proto PROTO HOST test.v1.Echo/Say", 78, "Code: Unavailable", "Failed to dial"],
  ["call -plaintext -proto PROTO HOST Say", 78, "Code: Unavailable", "unavailable: the connection"],
  ["call -plaintext -proto PROTO HOST Join {}{}", 78, "Code: Unavailable", "unavailable: the connection"],
  ["call -plaintext -web -proto PROTO HOST Say", 78, "Code: Unavailable", "unavailable: the connection"],
  ["as grpc_cli call --noremotedb --proto_path=DIR --protofiles=echo.proto HOST Say ''", 1, "code 14", "code 14"],
])("%s tells a server that dies with the request from one that is down", async (command, status, died, down) => {
  let requestCount = 0;
  const server = (command.includes("-web") ? createHttpServer : createHttp2Server)((request) =>
    request.resume().on("end", () => {
      requestCount++;
      for (const socket of sockets) socket.destroy();
    }),
  );
  const { address, sockets } = await listen(server);
  const words = command.replace("PROTO", resolve(PROTO)).replace("DIR", resolve(PROTO, "..")).replace("HOST", address);
  expect(await shellAsync(`barewire ${words}`)).toMatchObject({ status, stderr: expect.stringContaining(died) });
  expect(requestCount).toBe(1);
  server.close();
  expect(await shellAsync(`barewire ${words}`)).toMatchObject({ status: 1, stderr: expect.stringContaining(down) });
});

test("-keepalive-time pings a server that says nothing", async () => {
  const server = createHttp2Server().on("stream", (stream) =>
    stream.session.once("ping", () => stream.respond({ "grpc-status": 5 }, { endStream: true })),
  );
  const { url } = await listen(server);
  expect((await shellAsync(`barewire call -keepalive-time 1 ${url} ${SAY}`)).status).toBe(64 + 5);
});

test.each(["ls -plaintext HOST", "call HOST a.B/C '{}'", "ls -web HOST"])(
  "%s does not connect again once -connect-timeout is spent",
  async (command) => {
    const { address, sockets } = await listen(createServer());
    const { stderr } = await shellAsync(`barewire ${command.replace("HOST", address)} -connect-timeout 0.3`);
    expect(stderr).toContain("no answer in 300 ms (--connect-timeout)");
    await expect.poll(() => sockets).toHaveLength(1);
  },
);

test("when a second attempt to connect runs out of time, the first failure is reported", async () => {
  const { address, sockets } = await listen(createServer((socket) => sockets?.length || socket.destroy()));
  const { stderr } = await shellAsync(`barewire ls -plaintext -connect-timeout 2 ${address}`);
  expect([stderr, sockets.length]).toEqual([expect.stringMatching(/failed: (?!no answer)/), 2]);
});

test("each attempt to connect gets the time that the failed ones have left", async () => {
  const now = vi.spyOn(performance, "now").mockReturnValue(0);
  onTestFinished(() => now.mockRestore());
  const given = [];
  const call = () => {
    now.mockReturnValue(performance.now() + 1500);
    throw new GrpcError("unavailable", "reset", { source: "connection" });
  };
  const transport = withConnectBudget(2000, (timeoutMs) => given.push(timeoutMs) && { call, close() {} });
  for (const _ of [1, 2, 3]) await expect(transport.call("/a.B/C", []).next()).rejects.toThrow("reset");
  expect([given, performance.now()]).toEqual([[2000, 500], 3000]);
});

test("the calls of one -web command share a connection", async () => {
  let calls = 0;
  const { url, sockets } = await listen(
    createHttpServer((_, response) => {
      calls++;
      response.writeHead(200, { "content-type": "application/grpc-web" }).end("\x80\0\0\0\x0egrpc-status:12", "latin1");
    }),
  );
  expect((await shellAsync(`barewire ls -web ${url}`)).stderr).toContain("does not offer reflection");
  expect([calls, sockets.length]).toEqual([2, 1]);
});
