import { install } from "../test/helpers/install.js";
import { bundle, LARGER_PROGRAMS, PROGRAMS } from "./bundles.js";
import { printTable } from "./table.js";

const PEERS = {
  pbf: 'export { PbfReader, PbfWriter } from "pbf";',
  "protobufjs, minimal": 'export { default } from "protobufjs/minimal.js";',
  "protobufjs, with its parser": 'export { default } from "protobufjs";',
  "protobuf-es, one message": `export { create, fromBinary, toBinary } from "@bufbuild/protobuf";
    export { DurationSchema } from "@bufbuild/protobuf/wkt";`,
  "The official SDK's payment and status": 'export { getStatus, paymentIntents } from "@code-wallet/client";',
};

const row = (name, { size }) => [name, (size / 1000).toFixed(1)];
printTable(
  ["Bundle", "kB"],
  [
    ...Object.entries(PROGRAMS).map(([name, program]) => row(name, bundle(program))),
    row("tweetnacl, loaded only without Ed25519", bundle('export { default } from "tweetnacl";', [])),
    ...Object.entries(LARGER_PROGRAMS).map(([name, program]) => row(name, bundle(program, []))),
    ...Object.entries(PEERS).map(([name, program]) => row(name, bundle(program, [], install("bench/peers")))),
  ],
);
