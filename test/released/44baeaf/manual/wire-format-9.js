import { field, fromHex, message, toHex } from "barewire";

const Old = message("Old", { count: field(1, "int32") });
const value = Old.decode(fromHex("0801 3a036e6577"));
console.log(toHex(Old.encode({ ...value, count: 2 }))); // 08023a036e6577
