import { toHex, Writer } from "barewire";

console.log(toHex(new Writer().string(2, "hé").finish())); // 120368c3a9
