export * from "../messages/common.ts";
export * from "../messages/identity.ts";
export * from "../messages/message.ts";
export * from "../messages/messaging.ts";
export type { Method } from "../messages/method.ts";
export * from "../messages/micro-payment.ts";
export { Duration, Timestamp } from "../wkt/time.ts";
