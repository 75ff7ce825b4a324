const assert = require("node:assert/strict");
const { field, fromHex, message, toHex, WireError } = require("barewire");
const { createSender, EnvelopeError } = require("barewire/envelope");
const { createGrpcClient, GrpcError, webTransport } = require("barewire/grpc");
const { diff, edit } = require("barewire/inspect");
const { createClient, paymentIntent } = require("barewire/intents");
const { GetStatusResponse } = require("barewire/messages");
const { serve } = require("barewire/node");
const { parseProto, toJson } = require("barewire/schema");
const { createSandbox } = require("barewire/server");
const { order, payment } = require("./intents.json");

async function main() {
  for (const [entry, names] of Object.entries(require("./exports.json"))) {
    for (const loaded of [require(entry), await import(entry)])
      for (const [name, type] of Object.entries(names))
        assert.ok(typeof loaded[name] === type, `${entry} lacks ${name}`);
  }
  assert.equal(require("barewire/package.json").name, "barewire");

  const Inner = parseProto('syntax = "proto3"; message Inner { int64 id = 1; }').message("Inner");
  const Outer = message("Outer", { inner: field(1, Inner) });
  assert.equal(toJson(Outer, Outer.decode(fromHex("0a020807"))), '{"inner":{"id":"7"}}');
  assert.equal(toHex(edit(fromHex("0801"), "id", { set: 2 }, Inner)), "0802");
  assert.equal(diff(fromHex(""), fromHex("0800"), GetStatusResponse).verdict, "same-meaning");
  // An error from one entry point is of the class that another exports.
  assert.throws(() => Inner.decode(fromHex("08")), WireError);
  assert.throws(() => GetStatusResponse.decode(fromHex("08")), WireError);

  const server = await serve(await createSandbox());
  assert.equal((await createClient({ url: server.url }).createIntent(await paymentIntent(order))).id, payment.id);
  await assert.rejects(
    createSender({ url: server.url }).send({ service: "No", method: "no", body: fromHex("") }),
    EnvelopeError,
  );
  await server.close();

  const fetch = async () => new Response("", { status: 404 });
  await assert.rejects(createClient({ url: "http://sandbox.test", fetch }).getStatus(payment.id), EnvelopeError);
  await assert.rejects(
    createGrpcClient({ transport: webTransport({ url: "https://echo.test", fetch }) }).unary("a.B/C", fromHex("")),
    GrpcError,
  );
}

// Top-level await would notice a promise that never settles, and here the exit code does.
process.exitCode = 1;
main().then(() => {
  process.exitCode = 0;
});
