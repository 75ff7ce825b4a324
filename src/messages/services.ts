/** The full gRPC names of Code's services, by the short names that envelopes carry. */
export const CODE_SERVICES: Readonly<Record<string, string>> = {
  Account: "code.account.v1.Account",
  Badge: "code.badge.v1.Badge",
  Chat: "code.chat.v1.Chat",
  ContactList: "code.contact.v1.ContactList",
  Currency: "code.currency.v1.Currency",
  Device: "code.device.v1.Device",
  Identity: "code.user.v1.Identity",
  Invite: "code.invite.v2.Invite",
  Messaging: "code.messaging.v1.Messaging",
  MicroPayment: "code.micropayment.v1.MicroPayment",
  PhoneVerification: "code.phone.v1.PhoneVerification",
  Push: "code.push.v1.Push",
  Transaction: "code.transaction.v2.Transaction",
};

/** An envelope starts a method's name in lower case, and gRPC with a capital. */
export function grpcPath(fullService: string, method: string): string {
  return `/${fullService}/${method[0].toUpperCase()}${method.slice(1)}`;
}
