import { toHex, Writer } from "barewire";

console.log(toHex(new Writer().fixed32(1, 0x12345678).double(2, 0.25).finish())); // 0d7856341211000000000000d03f
