// One payment, from its bytes to the reply, over real HTTP to a sandbox on this machine.
import { toHex } from "barewire";
import { createClient, Keypair, paymentIntent } from "barewire/intents";
import { serve } from "barewire/node";
import { createSandbox } from "barewire/server";

const sandbox = await createSandbox();
const server = await serve(sandbox);
console.log(`Sandbox at ${server.url} (it moves no money)`);

try {
  const merchant = await Keypair.generate();
  const intent = await paymentIntent({ amount: "0.25", currency: "usd", destination: merchant.address });
  console.log(`\nA signed request for 0.25 USD, ${intent.request.length} bytes:`);
  console.log(toHex(intent.request).replace(/.{1,64}/g, "  $&\n"));

  const code = createClient({ url: server.url });
  await code.createIntent(intent);
  console.log(`Created intent ${intent.id}`);
  console.log("Before approval:", await code.getStatus(intent.id));

  await sandbox.approve(intent.id);
  console.log("After approval: ", await code.getStatus(intent.id));
} finally {
  await server.close();
}
