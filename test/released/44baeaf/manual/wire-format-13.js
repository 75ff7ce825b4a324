import { fromBase58, toHex, Writer } from "barewire";
import { paymentIntent } from "barewire/intents";

const destination = "AKnL4NNf3DGWZJS6cPknBuEGnVsV4A4m5tgebLHaRSZ9";
const intent = await paymentIntent({ amount: "0.25", currency: "usd", destination, idempotencyKey: "order-1" });

// The same request by hand.
const wrapped = (value) => (inner) => inner.bytes(1, value);
const signed = new Writer()
  .message(5, (bill) =>
    bill.message(1, wrapped(fromBase58(destination))).message(3, (price) => price.string(1, "usd").double(2, 0.25)),
  )
  .finish();
const request = new Writer()
  .message(1, signed)
  .message(2, wrapped(intent.rendezvous.publicKey))
  .message(3, wrapped(await intent.rendezvous.sign(signed)))
  .finish();

console.log(signed.length, toHex(request) === toHex(intent.request)); // 54 true
console.log(toHex(request)); // 0a362a340a220a208a88e3dd7409f195fd52db2d3cba5d72ca6709bf1d94121bf3748801b40f6f5c1a0e0a0375736411000000000000d03f12220a20e084d118d686164f30fd8bf868d8ca87d4c9fcbc2a2b360034d53c1e72cae0e91a420a406c02900476237af5366e95efed407354d6d6711d5e51664de5b69ede21541b891d6af2d1f8ab320590185fb32ca652a6afe0d1fd24f7deeec85bcc5957986800
