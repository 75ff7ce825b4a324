import { field, fromHex, message, toHex, Writer } from "barewire";
import { diff } from "barewire/inspect";

const Box = message("Box", { x: field(1, "int32"), y: field(2, "int32"), z: field(3, "int32") });
const odd = new Writer().int32(2, 2).raw(fromHex("088100")).int32(3, 0).finish();
const usual = Box.encode(Box.decode(odd));
console.log(toHex(odd)); // 10020881001800
console.log(toHex(usual)); // 08011002
console.log(diff(odd, usual, Box).verdict); // same-meaning
