// client.js
import { field, message } from "barewire";

const Order = message("Order", { item: field(1, "string"), quantity: field(2, "uint32") });
const Receipt = message("Receipt", { item: field(1, "string"), cents: field(2, "int64") });

export async function placeOrder(url, order) {
  const headers = { "content-type": "application/x-protobuf" };
  const response = await fetch(url, { method: "POST", headers, body: Order.encode(order) });
  if (!response.ok) throw new Error(`status ${response.status}: ${await response.text()}`);
  return Receipt.decode(await response.arrayBuffer());
}
