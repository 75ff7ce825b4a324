import { fromHex, toHex } from "barewire";
import { RequestEnvelope } from "barewire/envelope";

const envelope = RequestEnvelope.encode({ service: "MicroPayment", method: "getStatus", body: fromHex("0a00") });
console.log(toHex(envelope)); // 120c4d6963726f5061796d656e741a0967657453746174757322020a00
