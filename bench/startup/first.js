// Prints the milliseconds from the first import to the first message, in this new process.
const order = { amount: 0.25, currency: "usd", destination: "AKnL4NNf3DGWZJS6cPknBuEGnVsV4A4m5tgebLHaRSZ9" };
const PROTO = 'syntax = "proto3"; message Quote { int32 id = 1; string pair = 2; }';
/** The same file as a descriptor, which is what protobuf-es's generated code holds. */
const DESCRIPTOR = "CgdxLnByb3RvIiEKBVF1b3RlEgoKAmlkGAEgASgFEgwKBHBhaXIYAiABKAliBnByb3RvMw";
const quote = { id: 20, pair: "USDRUB" };

const tasks = {
  async "message()"() {
    const { field, message } = await import("barewire");
    return message("Quote", { id: field(1, "int32"), pair: field(2, "string") }).encode(quote).length === 10;
  },
  async parseProto() {
    const { parseProto } = await import("barewire/schema");
    return parseProto(PROTO).message("Quote").encode(quote).length === 10;
  },
  async protobufjs() {
    const { default: protobuf } = await import("../peers/node_modules/protobufjs/index.js");
    return protobuf.parse(PROTO).root.lookupType("Quote").encode(quote).finish().length === 10;
  },
  async "protobuf-es"() {
    const { create, toBinary } = await import("@bufbuild/protobuf");
    const { fileDesc, messageDesc } = await import("@bufbuild/protobuf/codegenv2");
    const Quote = messageDesc(fileDesc(DESCRIPTOR), 0);
    return toBinary(Quote, create(Quote, quote)).length === 10;
  },
  async "Code client"() {
    const { paymentIntent } = await import("barewire/intents");
    return (await paymentIntent(order)).request.length === 160;
  },
  async "official SDK"() {
    await import("@code-wallet/client");
    const { PaymentRequestIntent } = await import("@code-wallet/intents");
    return new PaymentRequestIntent({ ...order, mode: "payment" }).sign().signature.length === 64;
  },
};

if (process.argv[2] === undefined) {
  console.log(JSON.stringify(Object.keys(tasks)));
} else {
  const start = performance.now();
  const isRight = await tasks[process.argv[2]]();
  const time = performance.now() - start;
  if (!isRight) throw new Error("the message is wrong");
  console.log(`${time}`);
}
