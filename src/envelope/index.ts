export { RequestEnvelope, ResponseEnvelope, ResponseResult } from "./envelopes.ts";
export { EnvelopeError } from "./error.ts";
export { createSender, MAINNET_URL, type Sender, type SenderOptions } from "./sender.ts";
