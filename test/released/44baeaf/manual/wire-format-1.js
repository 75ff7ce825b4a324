import { encodeVarint, toHex } from "barewire";

console.log(toHex(encodeVarint(150))); // 9601
