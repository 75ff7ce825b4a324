import { field, message } from "barewire";
import { compile } from "barewire/compile";

const Order = compile(message("Order", { item: field(1, "string"), quantity: field(2, "uint32") }));

console.log(Order.compiled); // true
