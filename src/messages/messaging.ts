import { enumeration, field, oneof, repeated } from "../codec/declare.ts";
import { message } from "../codec/message.ts";
import { Duration, Timestamp } from "../wkt/time.ts";
import { MessageId, RendezvousKey, Signature } from "./common.ts";
import { Message } from "./message.ts";
import { method } from "./method.ts";

/** Adds a signed `Message` to an intent's stream. */
export const SendMessageRequest = message("code.SendMessageRequest", {
  message: field(1, Message),
  rendezvousKey: field(2, RendezvousKey),
  signature: field(3, Signature),
});
/** The `result` of a `SendMessageResponse`. */
export const SendMessageResult = enumeration("code.SendMessageResponse.Result", { OK: 0, NO_ACTIVE_STREAM: 1 });
/** Whether a message was accepted, and the id that it was given. */
export const SendMessageResponse = message("code.SendMessageResponse", {
  result: field(1, SendMessageResult),
  messageId: field(2, MessageId),
});

/** Asks for the messages that are waiting in an intent's stream. */
export const PollMessagesRequest = message("code.PollMessagesRequest", {
  rendezvousKey: field(1, RendezvousKey),
  signature: field(2, Signature),
});
/** The messages that are waiting in an intent's stream. */
export const PollMessagesResponse = message("code.PollMessagesResponse", { messages: repeated(1, Message) });

/** Acknowledges messages, so that they are not delivered again. */
export const AckMessagesRequest = message("code.AckMessagesRequest", {
  rendezvousKey: field(1, RendezvousKey),
  messageIds: repeated(2, MessageId),
});
/** The `result` of an `AckMessagesResponse`. */
export const AckMessagesResult = enumeration("code.AckMessagesResponse.Result", { OK: 0 });
/** The reply to an `AckMessagesRequest`. */
export const AckMessagesResponse = message("code.AckMessagesResponse", { result: field(1, AckMessagesResult) });

/** Asks for an intent's messages as they arrive. */
export const OpenMessageStreamRequest = message("code.OpenMessageStreamRequest", {
  rendezvousKey: field(1, RendezvousKey),
  signature: field(2, Signature),
});
/** One batch of messages on an open stream. */
export const OpenMessageStreamResponse = message("code.OpenMessageStreamResponse", { messages: repeated(1, Message) });

/** The server's check that the client of a stream is still there. */
export const ServerPing = message("code.ServerPing", { timestamp: field(1, Timestamp), pingDelay: field(2, Duration) });
/** The client's answer to a `ServerPing`. */
export const ClientPong = message("code.ClientPong", { timestamp: field(1, Timestamp) });
/** What the client sends on a stream with pings: the opening request, or a pong. */
export const OpenMessageStreamWithKeepAliveRequest = message("code.OpenMessageStreamWithKeepAliveRequest", {
  requestOrPong: oneof({ request: field(1, OpenMessageStreamRequest), pong: field(2, ClientPong) }),
});
/** What the server sends on a stream with pings: a batch of messages, or a ping. */
export const OpenMessageStreamWithKeepAliveResponse = message("code.OpenMessageStreamWithKeepAliveResponse", {
  responseOrPing: oneof({ response: field(1, OpenMessageStreamResponse), ping: field(2, ServerPing) }),
});

/** The methods of Code's service for sending and receiving an intent's messages. */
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
