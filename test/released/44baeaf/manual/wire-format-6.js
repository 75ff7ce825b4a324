import { toHex, Writer } from "barewire";

console.log(toHex(new Writer().message(3, (inner) => inner.int32(1, 150)).finish())); // 1a03089601
