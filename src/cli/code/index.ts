import type { Group } from "../command.ts";

export const command: Group = {
  commands: {
    keygen: ["Write a new key to a file", () => import("./keygen.ts")],
    pay: ["Request a payment", () => import("./pay.ts")],
    login: ["Request a login", () => import("./login.ts")],
    status: ["Show how far an intent has come", () => import("./status.ts")],
    send: ["Send an envelope, and print the reply's body", () => import("./send.ts")],
    sandbox: ["Serve the Code API from memory", () => import("./sandbox.ts")],
    proxy: ["Pass envelopes on to a gRPC server", () => import("./proxy.ts")],
  },
  examples: ["barewire code sandbox --port 8080", "barewire code status ID --url http://127.0.0.1:8080"],
};
