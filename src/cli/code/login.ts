import { loginIntent } from "../../intents/intent.ts";
import { defineCommand } from "../core/command.ts";
import { CREATE_OPTIONS, createIntent } from "./create-intent.ts";
import { readKey } from "./secrets.ts";

export const command = defineCommand({
  usage: "DOMAIN",
  takes: [1, 1],
  about: "Signs and sends a login request (an intent) for DOMAIN, and prints its id and client secret.",
  options: CREATE_OPTIONS,
  examples: ["barewire code login example.com --key-file verifier.json --url http://127.0.0.1:8080"],
  run: ([domain], values) =>
    createIntent(values, async (nonce) => loginIntent({ domain, verifier: await readKey(values), ...nonce })),
});
