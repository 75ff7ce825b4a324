import type { Group } from "../core/command.ts";

export const command: Group = {
  commands: {
    keygen: ["Write a new key to a file", () => import("./keygen.ts")],
    pay: ["Request a payment", () => import("./pay.ts")],
    login: ["Request a login", () => import("./login.ts")],
    status: ["Show the status of a payment or login", () => import("./status.ts")],
    send: ["Send a raw request, and print the body of the reply", () => import("./send.ts")],
    sandbox: ["Run a local server that simulates the Code payments API", () => import("./sandbox.ts")],
    proxy: ["Forward Code's HTTP and WebSocket requests to a gRPC server", () => import("./proxy.ts")],
  },
  examples: ["barewire code sandbox --port 8080", "barewire code status ID --url http://127.0.0.1:8080"],
};
