import { enumeration, field, oneof, repeated } from "../codec/declare.ts";
import { message } from "../codec/message.ts";
import { Duration, Timestamp } from "../wkt/time.ts";
import { MessageId, RendezvousKey, Signature } from "./common.ts";
import { Message } from "./message.ts";
import { method } from "./method.ts";

export const SendMessageRequest = message("code.SendMessageRequest", {
  message: field(1, Message),
  rendezvousKey: field(2, RendezvousKey),
  signature: field(3, Signature),
});
export const SendMessageResult = enumeration("code.SendMessageResponse.Result", { OK: 0, NO_ACTIVE_STREAM: 1 });
export const SendMessageResponse = message("code.SendMessageResponse", {
  result: field(1, SendMessageResult),
  messageId: field(2, MessageId),
});

export const PollMessagesRequest = message("code.PollMessagesRequest", {
  rendezvousKey: field(1, RendezvousKey),
  signature: field(2, Signature),
});
export const PollMessagesResponse = message("code.PollMessagesResponse", { messages: repeated(1, Message) });

export const AckMessagesRequest = message("code.AckMessagesRequest", {
  rendezvousKey: field(1, RendezvousKey),
  messageIds: repeated(2, MessageId),
});
export const AckMessagesResult = enumeration("code.AckMessagesResponse.Result", { OK: 0 });
export const AckMessagesResponse = message("code.AckMessagesResponse", { result: field(1, AckMessagesResult) });

export const OpenMessageStreamRequest = message("code.OpenMessageStreamRequest", {
  rendezvousKey: field(1, RendezvousKey),
  signature: field(2, Signature),
});
export const OpenMessageStreamResponse = message("code.OpenMessageStreamResponse", { messages: repeated(1, Message) });

export const ServerPing = message("code.ServerPing", { timestamp: field(1, Timestamp), pingDelay: field(2, Duration) });
export const ClientPong = message("code.ClientPong", { timestamp: field(1, Timestamp) });
export const OpenMessageStreamWithKeepAliveRequest = message("code.OpenMessageStreamWithKeepAliveRequest", {
  requestOrPong: oneof({ request: field(1, OpenMessageStreamRequest), pong: field(2, ClientPong) }),
});
export const OpenMessageStreamWithKeepAliveResponse = message("code.OpenMessageStreamWithKeepAliveResponse", {
  responseOrPing: oneof({ response: field(1, OpenMessageStreamResponse), ping: field(2, ServerPing) }),
});

export const Messaging = {
  sendMessage: method("Messaging.sendMessage", SendMessageRequest, SendMessageResponse),
  pollMessages: method("Messaging.pollMessages", PollMessagesRequest, PollMessagesResponse),
  ackMessages: method("Messaging.ackMessages", AckMessagesRequest, AckMessagesResponse),
  openMessageStream: method(
    "Messaging.openMessageStream",
    OpenMessageStreamRequest,
    OpenMessageStreamResponse,
    "server",
  ),
  openMessageStreamWithKeepAlive: method(
    "Messaging.openMessageStreamWithKeepAlive",
    OpenMessageStreamWithKeepAliveRequest,
    OpenMessageStreamWithKeepAliveResponse,
    "both",
  ),
};
