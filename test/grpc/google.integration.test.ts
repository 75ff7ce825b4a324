// Google's own library, always in a child process that has nothing to ask of Google. A service account without scopes
// signs its own token, and the other key file names a token server on loopback.

import { generateKeyPairSync, verify } from "node:crypto";
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { dirname, join, resolve } from "node:path";
import { ServerCredentials } from "@grpc/grpc-js";
import { expect, test } from "vitest";
import { authority, named } from "../helpers/certificates.ts";
import { CLI, folder, shellAsync } from "../helpers/cli.ts";
import { listen, PROTO, startConnect, startGrpcJs } from "../helpers/grpc-servers.ts";
import { install } from "../helpers/install.js";
import { temporaryFolder } from "../helpers/temporary.js";

const LIBRARY = join(install("test/grpc/google"), "google-auth-library");
const FLAG = "--google-default-credentials";
const { privateKey, publicKey } = generateKeyPairSync("rsa", { modulusLength: 2048 });
const SERVICE_ACCOUNT = {
  type: "service_account",
  project_id: "shop",
  quota_project_id: "billed",
  client_email: "robot@shop.test",
  private_key: privateKey.export({ type: "pkcs8", format: "pem" }),
};
const userAt = (url) => ({
  type: "external_account_authorized_user",
  token_url: `${url}/token`,
  client_id: "id",
  client_secret: "s3cret",
  refresh_token: "s3cret",
  quota_project_id: "billed",
});

function project(packages = { "google-auth-library": LIBRARY }) {
  const path = temporaryFolder();
  mkdirSync(join(path, "node_modules"));
  for (const [name, target] of Object.entries(packages)) symlinkSync(target, join(path, "node_modules", name));
  return path;
}

async function run(script, key, cwd = project()) {
  const keyFile = join(cwd, "key.json");
  writeFileSync(keyFile, typeof key === "string" ? key : JSON.stringify(key));
  // Whatever METADATA_SERVER_DETECTION says, the library asks the metadata server for a project id that it lacks.
  const metadataServer = await listen(createServer((_, response) => response.writeHead(404).end()));
  const result = await shellAsync(`cd ${cwd} && ${script}`, {
    METADATA_SERVER_DETECTION: "none",
    GCE_METADATA_HOST: metadataServer.address,
    GOOGLE_APPLICATION_CREDENTIALS: keyFile,
  });
  expect(metadataServer.sockets).toHaveLength(0);
  return result;
}

function verifiedClaims({ metadata }) {
  const [, signed, claims, signature] = /^Bearer ([^.]+\.([^.]+))\.(.+)$/.exec(metadata.get("authorization")[0]);
  expect(verify("sha256", Buffer.from(signed), publicKey, Buffer.from(signature, "base64url"))).toBe(true);
  return JSON.parse(Buffer.from(claims, "base64url").toString());
}

const tokenServer = (status, body) =>
  listen(
    createServer((_, response) =>
      response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(body)),
    ),
  );

test("the docs' recipe sends a self-signed token and the quota project", async () => {
  const { url, seen } = await startGrpcJs();
  const cwd = project({ "google-auth-library": LIBRARY, barewire: resolve(".") });
  writeFileSync(join(cwd, "recipe.mjs"), /^```mjs\n(.*?)^```/ms.exec(readFileSync("docs/grpc.md", "utf8"))[1]);
  expect(await run(`GRPC_URL=${url} node recipe.mjs`, SERVICE_ACCOUNT, cwd)).toMatchObject({ status: 0, stderr: "" });
  expect(verifiedClaims(seen.calls[0])).toMatchObject({ aud: `${url}/`, iss: "robot@shop.test" });
  expect(seen.calls[0].metadata.get("x-goog-user-project")).toEqual(["billed"]);
});

test("the command signs for the server's name, and -v shows neither header's value", async () => {
  const credentials = ServerCredentials.createSsl(null, [{ cert_chain: named.cert, private_key: named.key }]);
  const { address, seen } = await startGrpcJs({ credentials });
  writeFileSync(join(folder, "ca.pem"), authority.cert);
  const script = `barewire call -v ${FLAG} -cacert ${folder}/ca.pem -authority echo.test:443 ${address} Say '{}'`;
  const { status, stderr } = await run(script, SERVICE_ACCOUNT);
  expect(status).toBe(0);
  expect(verifiedClaims(seen.calls[0]).aud).toBe("https://echo.test/");
  expect(seen.calls[0].metadata.get("x-goog-user-project")).toEqual(["billed"]);
  expect(stderr.split("Response headers")[0]).not.toContain("billed");
  expect(stderr).not.toContain(seen.calls[0].metadata.get("authorization")[0].split(".")[2]);
});

test("the command sends a fetched token, also with -web", async () => {
  const tokens = await tokenServer(200, { access_token: "fetched", expires_in: 3600 });
  const { url, seen } = await startConnect();
  const script = `barewire call -web ${FLAG} --proto ${resolve(PROTO)} ${url} Say '{}'`;
  expect(await run(script, userAt(tokens.url))).toMatchObject({ status: 0, stderr: "" });
  expect(Object.fromEntries(seen.headers[0])).toMatchObject({
    authorization: "Bearer fetched",
    "x-goog-user-project": "billed",
  });
});

test.each([
  ["a refused token", async () => userAt((await tokenServer(400, { error: "invalid_grant" })).url), "invalid_grant"],
  ["a broken key file", async () => '{"private_key": s3cret}', "not valid JSON"],
  ["a key file with no key", async () => ({ ...SERVICE_ACCOUNT, private_key: undefined }), "private_key"],
])("%s is explained, with no secret", async (_, key, problem) => {
  const { url, seen } = await startGrpcJs();
  const { status, stderr } = await run(`barewire call ${FLAG} ${url} Say '{}'`, await key());
  expect([status, seen.calls.length, stderr.includes("s3cret")]).toEqual([1, 0, false]);
  expect(stderr).toMatch(new RegExp(`Google's default credentials failed: .*${problem}`));
});

test("-max-time ends a command whose token never comes", async () => {
  const silent = await listen(createServer(() => {}));
  const { stderr } = await run(`barewire ls -max-time 1 ${FLAG} ${(await startGrpcJs()).url}`, userAt(silent.url));
  expect(stderr).toContain("timed out after 1000 ms (--max-time)");
});

test("the library is also found beside the command, and its absence is explained", async () => {
  const { url } = await startGrpcJs();
  const missing = await run(`barewire ls ${FLAG} ${url}`, SERVICE_ACCOUNT, project({}));
  expect(missing).toMatchObject({ status: 1, stderr: expect.stringContaining("npm install google-auth-library") });
  const installed = join(project(), "node_modules/barewire/dist/cli");
  cpSync(dirname(CLI), installed, { recursive: true });
  const found = await run(`node ${installed}/barewire.cjs ls ${FLAG} ${url}`, SERVICE_ACCOUNT, project({}));
  expect(found).toMatchObject({ status: 0, stdout: expect.stringContaining("test.v1.Echo") });
});
