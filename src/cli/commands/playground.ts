import { readFileSync } from "node:fs";
import { defineCommand } from "../core/command.ts";
import { packageFile } from "../core/package-files.ts";
import { LISTEN_OPTIONS, listen } from "../io/listen.ts";
import { note, printLine } from "../io/print.ts";

export const command = defineCommand({
  usage: "[OPTIONS]",
  takes: [0, 0],
  about:
    "Serves the playground, a web page that explains protobuf bytes and teaches the wire format. " +
    "It listens on 127.0.0.1, prints its URL and runs until you stop it. The page makes no network requests.",
  options: { port: LISTEN_OPTIONS.port },
  examples: ["barewire playground --port 8080"],
  async run(_, { port }) {
    const path = packageFile("dist/playground.html");
    const page = readFileSync(path, "utf8");
    const fetch = (request: Request): Response =>
      new URL(request.url).pathname === "/"
        ? new Response(page, { headers: { "content-type": "text/html; charset=utf-8" } })
        : new Response("Not found\n", { status: 404 });
    await printLine(await listen({ fetch }, { port }));
    note(`You can also open the page from disk: ${path}`);
  },
});
