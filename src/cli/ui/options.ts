import type { Values } from "../core/command.ts";
import { CALL_OPTIONS } from "../grpc/call-options.ts";
import { SERVER_OPTIONS } from "../grpc/server.ts";
import { LISTEN_OPTIONS } from "../io/listen.ts";

export const UI_OPTIONS = {
  port: { ...LISTEN_OPTIONS.port, help: "The port to serve the page on (default: a free port)" },
  "rpc-header": CALL_OPTIONS["rpc-header"],
  ...SERVER_OPTIONS,
  "max-time": { value: "SECONDS", help: "The deadline that the page starts with (default: none)" },
} as const;

export type UiValues = Values<typeof UI_OPTIONS>;
