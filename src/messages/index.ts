export * from "./common.ts";
export * from "./identity.ts";
export * from "./message.ts";
export * from "./messaging.ts";
export type { Method } from "./method.ts";
export * from "./micro-payment.ts";
