import { field, message, oneof, repeated } from "barewire";

const Key = message("Key", { value: field(1, "bytes") });
const Price = message("Price", { currency: field(1, "string"), nativeAmount: field(2, "double") });
const Bill = message("Bill", { requestorAccount: field(1, Key), exchangeData: oneof({ partial: field(3, Price) }) });
const Message = message("Message", { kind: oneof({ requestToReceiveBill: field(5, Bill) }) });
const Payment = message("Payment", {
  message: field(1, Message),
  rendezvousKey: field(2, Key),
  signature: field(3, Key),
});

const Feature = message("Feature", {
  id: field(1, "uint32"),
  tags: repeated(2, "uint32"),
  type: field(3, "uint32"),
  geometry: repeated(4, "uint32"),
});
const Layer = message("Layer", {
  name: field(1, "string"),
  features: repeated(2, Feature),
  extent: field(5, "uint32"),
});
const Tile = message("Tile", { layers: repeated(3, Layer) });

const Item = message("Item", {
  sku: field(1, "string"),
  title: field(2, "string"),
  quantity: field(3, "uint32"),
  price: field(4, "double"),
});
const Order = message("Order", {
  id: field(1, "uint64"),
  customer: field(2, "string"),
  email: field(3, "string"),
  address: field(4, "string"),
  note: field(5, "string"),
  items: repeated(6, Item),
  createdAt: field(7, "int64"),
  paid: field(8, "bool"),
});
const Orders = message("Orders", { orders: repeated(1, Order) });

export function codecFor(name) {
  return { Payment, Tile, Orders }[name];
}
