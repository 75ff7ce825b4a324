import { createProxy } from "../../proxy/proxy.ts";
import type { Peer } from "../../support/peer.ts";
import { readInteger, readPair } from "../core/args.ts";
import { defineCommand, UsageError } from "../core/command.ts";
import { connect } from "../grpc/connect.ts";
import { CONNECT_OPTIONS } from "../grpc/connect-options.ts";
import { LISTEN_OPTIONS, listen } from "../io/listen.ts";
import { readIfGiven, readSource } from "../io/source.ts";
import { JSON_OPTIONS, report } from "./report.ts";

export const command = defineCommand({
  usage: "ADDRESS",
  takes: [1, 1],
  about: `Accepts Code's request envelopes over HTTP POST and WebSocket, and forwards them to the gRPC server at
ADDRESS. It runs until you stop it.`,
  options: {
    ...LISTEN_OPTIONS,
    service: {
      value: "SHORT=FULL",
      multiple: true,
      help: "A service to allow, instead of Code's services; repeatable",
    },
    "client-stream": {
      value: "SHORT.method",
      multiple: true,
      help: "A method that takes a stream of requests; repeatable",
    },
    "max-bytes": { value: "N", help: "The maximum size of an envelope, in bytes (default: 1 MiB)" },
    timeout: { value: "MS", help: "The timeout for a POST request, in milliseconds (default: 30000)" },
    "tls-cert": { value: "FILE", help: "Serve HTTPS with this certificate" },
    "tls-key": { value: "FILE", help: "The private key for --tls-cert" },
    "client-ca": { value: "FILE", help: "Accept only clients with a certificate from this CA" },
    allow: {
      value: "NAME",
      multiple: true,
      help: "Accept only client certificates with this common or alternative name; repeatable",
    },
    ...JSON_OPTIONS,
    ...CONNECT_OPTIONS,
  },
  examples: ["barewire code proxy --plaintext 127.0.0.1:8086 --port 8080"],
  async run([address], values) {
    const { service, allow, "tls-cert": cert, "tls-key": key, "client-ca": clientCa } = values;
    if ((cert === undefined) !== (key === undefined) || (clientCa !== undefined && cert === undefined)) {
      throw new UsageError("--tls-cert and --tls-key go together, and --client-ca needs them");
    }
    if (allow && clientCa === undefined) throw new UsageError("--allow needs --client-ca");
    const proxy = createProxy({
      transport: await connect(address, values),
      services: service && Object.fromEntries(service.map((pair) => readPair("--service", pair, "SHORT=FULL"))),
      clientStreams: values["client-stream"],
      authorize: allow && (({ peer }) => namesOf(peer).some((name) => allow.includes(name))),
      maxBytes: readInteger("--max-bytes", values["max-bytes"]),
      timeoutMs: readInteger("--timeout", values.timeout),
    });
    const tls =
      cert === undefined || key === undefined
        ? undefined
        : { cert: await readSource(cert), key: await readSource(key), clientCa: await readIfGiven(clientCa) };
    await report({ url: await listen(proxy, values, tls) }, values.json);
  },
});

/** The names that `--allow` can match. An alternative name matches with or without its prefix, such as "DNS:". */
function namesOf(peer: Peer | undefined): string[] {
  const altNames = peer?.altNames.flatMap((name) => [name, name.slice(name.indexOf(":") + 1)]) ?? [];
  return peer?.commonName ? [peer.commonName, ...altNames] : altNames;
}
