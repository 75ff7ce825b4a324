import type { Codec } from "../codec/types.ts";
import * as common from "../messages/common.ts";
import * as identity from "../messages/identity.ts";
import * as message from "../messages/message.ts";
import * as messaging from "../messages/messaging.ts";
import * as microPayment from "../messages/micro-payment.ts";
import { Duration, Timestamp } from "../wkt/time.ts";
import { RequestEnvelope, ResponseEnvelope } from "./envelopes.ts";

/**
 * Every message type of the Code API. Vector files, the command and the playground know them by name. They are listed
 * one by one, as looping over a module would put a table of its exports into the bundle of every client.
 */
// biome-ignore format: a list of names
export const CODE_TYPES = [
  RequestEnvelope, ResponseEnvelope, Duration, Timestamp,
  common.Domain, common.IntentId, common.MessageId, common.RendezvousKey, common.Signature, common.SolanaAccountId,
  identity.GetLoginForThirdPartyAppRequest, identity.GetLoginForThirdPartyAppResponse,
  message.AdditionalFeePayment, message.AirdropReceived, message.ClientRejectedLogin, message.ClientRejectedPayment,
  message.CodeScanned, message.ExchangeData, message.ExchangeDataWithoutRate, message.IntentSubmitted,
  message.Message, message.RequestToGrabBill, message.RequestToLogin, message.RequestToReceiveBill,
  message.WebhookCalled,
  messaging.AckMessagesRequest, messaging.AckMessagesResponse, messaging.ClientPong,
  messaging.OpenMessageStreamRequest, messaging.OpenMessageStreamResponse,
  messaging.OpenMessageStreamWithKeepAliveRequest, messaging.OpenMessageStreamWithKeepAliveResponse,
  messaging.PollMessagesRequest, messaging.PollMessagesResponse, messaging.SendMessageRequest,
  messaging.SendMessageResponse, messaging.ServerPing,
  microPayment.GetStatusRequest, microPayment.GetStatusResponse, microPayment.RegisterWebhookRequest,
  microPayment.RegisterWebhookResponse,
] as readonly Codec<unknown, never>[] as readonly Codec[];
