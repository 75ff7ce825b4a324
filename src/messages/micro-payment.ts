import { enumeration, field } from "../codec/declare.ts";
import { message } from "../codec/message.ts";
import { IntentId } from "./common.ts";
import { method } from "./method.ts";

export const GetStatusRequest = message("code.GetStatusRequest", { intentId: field(1, IntentId) });
export const GetStatusResponse = message("code.GetStatusResponse", {
  exists: field(1, "bool"),
  codeScanned: field(2, "bool"),
  intentSubmitted: field(3, "bool"),
});

export const RegisterWebhookRequest = message("code.RegisterWebhookRequest", {
  intentId: field(1, IntentId),
  url: field(2, "string"),
});
export const RegisterWebhookResult = enumeration("code.RegisterWebhookResponse.Result", {
  OK: 0,
  ALREADY_REGISTERED: 1,
  REQUEST_NOT_FOUND: 2,
  INTENT_EXISTS: 3,
  INVALID_URL: 4,
});
export const RegisterWebhookResponse = message("code.RegisterWebhookResponse", {
  result: field(1, RegisterWebhookResult),
});

export const MicroPayment = {
  getStatus: method("MicroPayment.getStatus", GetStatusRequest, GetStatusResponse),
  registerWebhook: method("MicroPayment.registerWebhook", RegisterWebhookRequest, RegisterWebhookResponse),
};
