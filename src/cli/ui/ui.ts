import { defineCommand, UsageError } from "../core/command.ts";
import { connect, millisecondsOf } from "../grpc/connect.ts";
import { savesSchema } from "../grpc/save-schema.ts";
import { usesReflection } from "../grpc/server.ts";
import { listen } from "../io/listen.ts";
import { note, printLine, warn } from "../io/print.ts";
import { loadSchema } from "../schema/load-type.ts";
import { makeToken } from "./guard.ts";
import { createHandler, fetchSchema } from "./handler.ts";
import { UI_OPTIONS, type UiValues } from "./options.ts";
import { setupOf } from "./setup.ts";
import { Upstream } from "./upstream.ts";

export const command = defineCommand({
  usage: "ADDRESS",
  takes: [1, 1],
  about: `Serves a web page for calling the gRPC server at ADDRESS, and prints the page's URL. The page is served on
127.0.0.1 until you stop the command. The schema comes from server reflection, or from --proto or --protoset.
The URL holds a token: anyone on this machine who has it can make calls with your credentials.`,
  options: UI_OPTIONS,
  oneDash: true,
  examples: [
    "barewire ui --plaintext 127.0.0.1:50051",
    "barewire ui --proto shop.proto --token-file token.txt --port 8080 api.example.com:443",
  ],
  async run([address], values) {
    const upstream = new Upstream(address, values);
    await checkFlags(address, values);
    if (savesSchema(values)) await upstream.newServer().save(undefined);
    const token = makeToken();
    const url = await listen(createHandler(upstream, setupOf(address, values), token), { port: values.port });
    // An attempt to connect would otherwise keep the process alive until it times out.
    for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => process.exit());
    // A browser sends a fragment to no server, not even in a Referer header.
    await printLine(`${url}/#token=${token}`);
    note(`Open this URL to call ${address}. Press Ctrl-C to stop.`);
    if (usesReflection(values)) await warnIfNoSchema(upstream);
  },
});

/** A wrong flag or schema file ends the command at once. A server that is down does not, as it may come up. */
async function checkFlags(address: string, values: UiValues): Promise<void> {
  const { proto, protoset, cacert, cert, key } = values;
  if ([proto, protoset, cacert, cert, key].flat().includes("-")) {
    throw new UsageError("ui reads its files more than once, so none of them can be standard input");
  }
  millisecondsOf("--max-time", values["max-time"]);
  // This refuses the flags that `call` refuses, such as a token that would travel in plaintext. It sends nothing.
  (await connect(address, values)).close();
  await loadSchema(values);
}

async function warnIfNoSchema(upstream: Upstream): Promise<void> {
  const { problem, lacksReflection } = await fetchSchema(upstream);
  if (lacksReflection) {
    note(
      "barewire: the server does not offer reflection, so fields go by number; for names, use --proto or --protoset",
    );
  } else if (problem) {
    warn(`no schema yet: ${problem}`);
  }
}
