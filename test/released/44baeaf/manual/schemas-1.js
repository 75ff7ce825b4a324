import { toHex } from "barewire";
import { loadDescriptorSet, parseProto } from "barewire/schema";

const schema = parseProto({
  "money.proto": 'syntax = "proto3"; package shop; message Money { sint64 units = 1; }',
  "order.proto": `syntax = "proto3"; package shop; import "money.proto";
    message Order { string order_id = 1; Money total = 2; }`,
});
const Order = schema.message("shop.Order");
console.log(toHex(Order.encode({ orderId: "x", total: { units: -3 } }))); // 0a017812020805

const again = loadDescriptorSet(schema.toDescriptorSet());
console.log(again.toProto("Money").split("\n")); // [ 'message Money {', '  sint64 units = 1;', '}', '' ]
