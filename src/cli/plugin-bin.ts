#!/usr/bin/env node
import { buffer } from "node:stream/consumers";
import { readVersion } from "./core/package-files.ts";
import { respond } from "./generate/plugin.ts";
import { note, print } from "./io/print.ts";

const HELP = `protoc-gen-barewire is a plugin for protoc and buf. It writes the same files as "barewire generate --out".

  protoc -I protos --barewire_out=src/gen shop/v1/order.proto

Its only option is import_extension, which can be js, ts or none.
`;

async function main(args: string[]): Promise<void> {
  if (args.includes("--version")) return print(`${readVersion()}\n`);
  if (args.length > 0 || process.stdin.isTTY) return print(HELP);
  await print(respond(await buffer(process.stdin)));
}

main(process.argv.slice(2)).catch((error) => {
  note(`protoc-gen-barewire: expected a CodeGeneratorRequest from protoc or buf: ${error.message}`);
  process.exitCode = 1;
});
