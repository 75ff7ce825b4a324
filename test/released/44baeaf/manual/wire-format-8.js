import { field, message, optional, toHex } from "barewire";

const Stock = message("Stock", { count: field(1, "int32"), limit: optional(2, "int32") });
console.log(toHex(Stock.encode({ count: 0, limit: 0 }))); // 1000
console.log(Stock.decode(new Uint8Array(0))); // { count: 0 }
