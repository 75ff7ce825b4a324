import { enumeration, field, type Infer, map, message, oneof, optional, repeated, required } from "barewire";

export const Record_Level = enumeration("legacy.Record.Level", {
  LOW: 1,
  HIGH: 2,
}, { closed: true });

export const Status = enumeration("shop.v1.Status", {
  STATUS_UNKNOWN: 0,
  STATUS_OPEN: 1,
  STATUS_PAID: 2,
});

export const Record_Extra = message("legacy.Record.Extra", {
  remark: optional(1, "string", { lenientUtf8: true, default: "none" }),
});
export type Record_Extra = Infer<typeof Record_Extra>;

export const Record = message("legacy.Record", {
  id: required(1, "uint32"),
  level: optional(2, Record_Level, { default: 2 }),
  marks: repeated(3, "int32", { packed: false }),
  sums: repeated(4, "fixed32"),
  extra: field(5, Record_Extra, { group: true }),
  parent: field(6, () => Record),
  "[legacy.origin]": optional(100, "string", { lenientUtf8: true }),
});
export type Record = Infer<typeof Record>;

export const Order_Line = message("shop.v1.Order.Line", {
  sku: field(1, "string"),
  count: field(2, "uint32"),
});
export type Order_Line = Infer<typeof Order_Line>;

export const Timestamp = message("google.protobuf.Timestamp", {
  seconds: field(1, "int64"),
  nanos: field(2, "int32"),
});
export type Timestamp = Infer<typeof Timestamp>;

export const Any = message("google.protobuf.Any", {
  typeUrl: field(1, "string"),
  value: field(2, "bytes"),
});
export type Any = Infer<typeof Any>;

export const Category = message("shop.v1.Category", {
  name: field(1, "string"),
  children: repeated(2, () => Category),
});
export type Category = Infer<typeof Category>;

export const Order = message("shop.v1.Order", {
  orderId: field(1, "int64"),
  status: field(2, Status),
  lines: repeated(3, Order_Line),
  totals: map(4, "string", "sint64"),
  payment: oneof({
    card: field(5, "string"),
    wallet: field(6, "bytes"),
  }),
  tip: optional(7, "double"),
  placedAt: field(8, Timestamp),
  detail: field(9, Any),
  record: field(10, Record),
  category: field(11, Category),
  linesById: map(12, "int64", Order_Line, { jsonName: "byId" }),
});
export type Order = Infer<typeof Order>;

export const Note = message("shop.v1.Note", {
  text: field(1, "string"),
  count: field(2, "int32"),
});
export type Note = Infer<typeof Note>;

export const Echo = {
  Say: { service: "shop.v1.Echo", method: "Say", request: Note, response: Note },
  Repeat: { service: "shop.v1.Echo", method: "Repeat", request: Note, response: Note, stream: "server" },
  Join: { service: "shop.v1.Echo", method: "Join", request: Note, response: Note, stream: "client" },
  Chat: { service: "shop.v1.Echo", method: "Chat", request: Note, response: Note, stream: "both" },
  Fail: { service: "shop.v1.Echo", method: "Fail", request: Note, response: Note },
} as const;
