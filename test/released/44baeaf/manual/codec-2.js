import assert from "node:assert/strict";
import { enumeration, field, map, message, optional } from "barewire";
import { clone, create, enumName, equals, getOrDefault, merge } from "barewire";

const Status = enumeration("Status", { NEW: 0, PAID: 2 });
const Order = message("Order", {
  status: field(1, Status),
  totals: map(2, "string", "int64"),
  retries: optional(3, "int32", { default: 3 }),
});

const order = create(Order, { status: "PAID", totals: { usd: 5 } });

assert.deepEqual(order, { status: 2, totals: new Map([["usd", 5n]]) });
assert.equal(enumName(Status, order.status), "PAID");
assert.equal(equals(Order, order, clone(Order, order)), true);
assert.equal(merge(Order, order, { totals: { eur: 4 } }).totals.size, 2);
assert.equal(getOrDefault(Order, order, "retries"), 3);
