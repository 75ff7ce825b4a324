import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { install } from "../test/helpers/install.js";
import { bundle, LARGER_PROGRAMS, PRECOMPILED_EXPORTS, PROGRAMS } from "./bundles.js";
import { aliasesFor, generate } from "./codec/generate.js";
import { inTemporaryFolder } from "./folder.js";
import { printTable } from "./table.js";

const PEERS = {
  pbf: 'export { PbfReader, PbfWriter } from "pbf";',
  "protobufjs, minimal": 'export { default } from "protobufjs/minimal.js";',
  "protobufjs, with its parser": 'export { default } from "protobufjs";',
  "protobuf-es, one message": `export { create, fromBinary, toBinary } from "@bufbuild/protobuf";
    export { DurationSchema } from "@bufbuild/protobuf/wkt";`,
  "The official SDK's payment and status": 'export { getStatus, paymentIntents } from "@code-wallet/client";',
};

/** The payment's types, as each generator prints them. */
const PAYMENT = {
  "message()": 'export { Payment } from "generated/declarations";',
  ...Object.fromEntries(
    Object.entries(PRECOMPILED_EXPORTS).map(([name, names]) => [
      `Precompiled, ${name}`,
      `export { ${names} } from "generated/precompiled";`,
    ]),
  ),
  "protobufjs, static module": 'export { Payment } from "generated/protobufjs";',
  pbf: `export { PbfReader, PbfWriter } from "pbf";
    export { readPayment, writePayment } from "generated/pbf";`,
  "ts-proto": 'export { Payment } from "generated/ts-proto";',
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

await inTemporaryFolder((folder) => {
  copyFileSync(new URL("codec/payment.proto", import.meta.url), join(folder, "payment.proto"));
  const rows = Object.entries(PAYMENT).map(([name, program]) => {
    generate(program, folder, ["payment.proto"]);
    return row(name, bundle(program, [], ".", aliasesFor(folder)));
  });
  printTable(["The payment's types", "kB"], rows);
});
