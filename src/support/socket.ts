/** The part of the standard WebSocket that is used. The `ws` package has it too. */
export interface Socket {
  binaryType: string;
  send(data: ReturnType<typeof Uint8Array.of>): void;
  close(): void;
  addEventListener(type: "open" | "message" | "error" | "close", listener: (event: object) => void): void;
}
