import { createClient, Keypair, paymentIntent } from "barewire/intents";
import { serve } from "barewire/node";
import { createSandbox } from "barewire/server";

const sandbox = await createSandbox();
const { url, close } = await serve(sandbox);
const code = createClient({ url });

const destination = (await Keypair.generate()).address;
const intent = await paymentIntent({ amount: "0.25", currency: "usd", destination });
await code.createIntent(intent);

await sandbox.reject(intent.id);
console.log(await code.waitFor(intent)); // rejected
await sandbox.approve(intent.id);
console.log(await code.waitFor(intent)); // submitted
await close();
