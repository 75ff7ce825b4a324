import { enumeration, field } from "../codec/declare.ts";
import { message } from "../codec/message.ts";
import { IntentId } from "./common.ts";
import { method } from "./method.ts";

/** Asks for an intent's status. */
export const GetStatusRequest = message("code.GetStatusRequest", { intentId: field(1, IntentId) });
/** Whether an intent exists, has been scanned and has been submitted. */
export const GetStatusResponse = message("code.GetStatusResponse", {
  exists: field(1, "bool"),
  codeScanned: field(2, "bool"),
  intentSubmitted: field(3, "bool"),
});

/** Asks the server to call a URL once an intent is submitted. */
export const RegisterWebhookRequest = message("code.RegisterWebhookRequest", {
  intentId: field(1, IntentId),
  url: field(2, "string"),
});
/** The `result` of a `RegisterWebhookResponse`. */
export const RegisterWebhookResult = enumeration("code.RegisterWebhookResponse.Result", {
  OK: 0,
  ALREADY_REGISTERED: 1,
  REQUEST_NOT_FOUND: 2,
  INTENT_EXISTS: 3,
  INVALID_URL: 4,
});
/** Whether a webhook was registered. */
export const RegisterWebhookResponse = message("code.RegisterWebhookResponse", {
  result: field(1, RegisterWebhookResult),
});

/** The methods of Code's service for an intent's status and its webhook. */
export const MicroPayment = {
  getStatus: method("MicroPayment.getStatus", GetStatusRequest, GetStatusResponse),
  registerWebhook: method("MicroPayment.registerWebhook", RegisterWebhookRequest, RegisterWebhookResponse),
};
