import { toHex, Writer } from "barewire";

console.log(toHex(new Writer().int32(1, 150).bool(16, true).finish())); // 089601800101
