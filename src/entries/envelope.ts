export { RequestEnvelope, ResponseEnvelope, ResponseResult } from "../envelope/envelopes.ts";
export { EnvelopeError } from "../envelope/error.ts";
export { createSender, MAINNET_URL, type Sender, type SenderOptions } from "../envelope/sender.ts";
