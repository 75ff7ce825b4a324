import type { AnyMessage, Codec } from "../codec/types.ts";
import { Identity } from "./identity.ts";
import { Messaging } from "./messaging.ts";
import type { Method } from "./method.ts";
import { MicroPayment } from "./micro-payment.ts";

/** The request type of the method that an envelope names, if it is a known one. */
export function requestTypeOf({ service, method }: AnyMessage): Codec | undefined {
  const methods = Object.values({ ...Messaging, ...MicroPayment, ...Identity }) as Method[];
  return methods.find((known) => known.service === service && known.method === method)?.request;
}
