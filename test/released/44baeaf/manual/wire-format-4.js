import { toHex, Writer } from "barewire";

console.log(toHex(new Writer().int32(1, -2).sint32(2, -2).finish())); // 08feffffffffffffffff011003
