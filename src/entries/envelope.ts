export { RequestEnvelope, ResponseEnvelope, ResponseResult } from "../envelope/envelopes.ts";
export { EnvelopeError, type EnvelopeErrorCode, type EnvelopeErrorDetails } from "../envelope/error.ts";
export {
  type Call,
  type CallOptions,
  createSender,
  MAINNET_URL,
  type Sender,
  type SenderOptions,
} from "../envelope/sender.ts";
