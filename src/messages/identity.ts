import { enumeration, field } from "../codec/declare.ts";
import { message } from "../codec/message.ts";
import { IntentId, Signature, SolanaAccountId } from "./common.ts";
import { method } from "./method.ts";

/** Asks which user logged in through an intent, with the verifier's signature. */
export const GetLoginForThirdPartyAppRequest = message("code.GetLoginForThirdPartyAppRequest", {
  intentId: field(1, IntentId),
  verifier: field(2, SolanaAccountId),
  signature: field(3, Signature),
});
/** The `result` of a `GetLoginForThirdPartyAppResponse`. */
export const GetLoginForThirdPartyAppResult = enumeration("code.GetLoginForThirdPartyAppResponse.Result", {
  OK: 0,
  REQUEST_NOT_FOUND: 1,
  LOGIN_NOT_SUPPORTED: 2,
  NO_USER_LOGGED_IN: 3,
});
/** The id of the user who logged in, or the reason why there is none. */
export const GetLoginForThirdPartyAppResponse = message("code.GetLoginForThirdPartyAppResponse", {
  result: field(1, GetLoginForThirdPartyAppResult),
  userId: field(2, SolanaAccountId),
});

/** The methods of Code's service for logins. */
export const Identity = {
  getLoginForThirdPartyApp: method(
    "Identity.getLoginForThirdPartyApp",
    GetLoginForThirdPartyAppRequest,
    GetLoginForThirdPartyAppResponse,
  ),
};
