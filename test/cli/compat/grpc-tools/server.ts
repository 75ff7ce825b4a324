// A grpc-js server with the services that the documentation of grpcurl and grpc_cli calls.
import { resolve } from "node:path";
import { Server, ServerCredentials } from "@grpc/grpc-js";
import { loadSync } from "@grpc/proto-loader";
import { ReflectionService } from "@grpc/reflection";
import { expect } from "vitest";
import { server as certificate } from "../../../helpers/certificates.ts";
import { shellAsync } from "../../../helpers/cli.ts";
import { bind } from "../../../helpers/grpc-servers.ts";

export const PROTOS = resolve("test/cli/compat/grpc-tools");
const definition = loadSync(["service.proto", "greeter.proto"], { includeDirs: [PROTOS], keepCase: true });

export async function startExamples({ tls = false, reflection = true } = {}) {
  const server = new Server();
  const calls = [];
  server.addService(definition["my.custom.server.Service"], {
    Method(call, done) {
      calls.push(call);
      done(null, call.request);
    },
  });
  server.addService(definition["helloworld.Greeter"], {
    SayHello(call, done) {
      calls.push(call);
      done(null, { message: `Hello ${call.request.name}` });
    },
  });
  if (reflection) new ReflectionService(definition).addToServer(server);
  const pair = { cert_chain: certificate.cert, private_key: certificate.key };
  return { ...(await bind(server, 0, tls ? ServerCredentials.createSsl(null, [pair]) : undefined)), calls };
}

const alias = (words: string) => `alias grpcurl='${words} grpcurl' grpc_cli='${words} grpc_cli'\n`;

/** Runs a script that was written for the tools, with HOST for the server's address. */
export function runAliased(script: string, { address } = { address: "" }, env = {}) {
  return shellAsync(alias("barewire as") + script.replaceAll("HOST", address), env);
}

/** The command that `--show` prints for the script's one command must print the same. */
export async function expectShownToAgree(script: string, server, stdout: string) {
  const show = `shown() { command=$(barewire as --show "$@" </dev/null); eval "$command"; }\n${alias("shown")}`;
  expect(await shellAsync(show + script.replaceAll("HOST", server.address))).toMatchObject({ status: 0, stdout });
}
