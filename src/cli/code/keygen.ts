import { writeFileSync } from "node:fs";
import { Keypair } from "../../intents/keypair.ts";
import { defineCommand, UsageError } from "../core/command.ts";
import { onFile } from "../io/write-file.ts";
import { JSON_OPTIONS, report } from "./report.ts";

export const command = defineCommand({
  usage: "FILE",
  takes: [1, 1],
  about: `Writes a new Ed25519 key to FILE in the format of the Solana CLI, and prints the key's address.
Only the file's owner can read it. An existing file is never overwritten.`,
  options: JSON_OPTIONS,
  examples: ["barewire code keygen verifier.json"],
  async run([file], { json }) {
    if (file === "-") throw new UsageError("a key is written only to a file");
    const keypair = await Keypair.generate();
    onFile(file, () => writeFileSync(file, `[${keypair.exportSecretKey()}]\n`, { flag: "wx", mode: 0o600 }));
    await report({ address: keypair.address }, json);
  },
});
