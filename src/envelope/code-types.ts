import { isCodec } from "../codec/reflect.ts";
import type { Codec } from "../codec/types.ts";
import * as common from "../messages/common.ts";
import * as identity from "../messages/identity.ts";
import * as message from "../messages/message.ts";
import * as messaging from "../messages/messaging.ts";
import * as microPayment from "../messages/micro-payment.ts";
import { Duration, Timestamp } from "../wkt/time.ts";
import { RequestEnvelope, ResponseEnvelope } from "./envelopes.ts";

/** Every message type of the Code API. Vector files, the command and the playground know them by name. */
export const CODE_TYPES: readonly Codec[] = [
  { RequestEnvelope, ResponseEnvelope, Duration, Timestamp },
  common,
  identity,
  message,
  messaging,
  microPayment,
].flatMap((module) => Object.values<unknown>(module).filter(isCodec));
