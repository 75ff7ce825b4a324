import { fromHex, toHex } from "barewire";
import { wrapFrames } from "barewire/inspect";

console.log(toHex(wrapFrames(fromHex("089601")))); // 0000000003089601
