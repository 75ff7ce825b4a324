import { parseProto } from "barewire/schema";

const schema = parseProto('syntax = "proto3"; message Order { string item = 1; uint32 quantity = 2; }');
const Order = schema.message("Order");

console.log(Order.decode(Order.encode({ item: "tea" }))); // { item: 'tea', quantity: 0 }
