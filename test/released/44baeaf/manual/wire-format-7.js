import { toHex, Writer } from "barewire";

console.log(toHex(new Writer().packed(4, "int32", [3, 270, 86942]).finish())); // 2206038e029ea705
console.log(toHex(new Writer().int32(4, 3).int32(4, 270).finish())); // 2003208e02
