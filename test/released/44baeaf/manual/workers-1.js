// worker.js
import { field, message, WireError } from "barewire";

const Order = message("Order", { item: field(1, "string"), quantity: field(2, "uint32") });
const Receipt = message("Receipt", { item: field(1, "string"), cents: field(2, "int64") });

export default {
  async fetch(request) {
    if (request.method !== "POST") return new Response("Use POST", { status: 405, headers: { allow: "POST" } });

    let order;
    try {
      order = Order.decode(await request.arrayBuffer());
    } catch (error) {
      if (error instanceof WireError) return new Response(error.message, { status: 400 });
      throw error;
    }

    const receipt = Receipt.encode({ item: order.item, cents: order.quantity * 250 });
    return new Response(receipt, { headers: { "content-type": "application/x-protobuf" } });
  },
};
