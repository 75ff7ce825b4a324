// The one suite that every runtime runs against the built package. It uses nothing but web standards.
import { field, fromBase58, fromHex, message, Reader, toHex, Writer } from "barewire";
import { compile } from "barewire/compile";
import { createGrpcClient, reflect, webTransport } from "barewire/grpc";
import { openInput, verifyVectors } from "barewire/inspect";
import { createClient, Keypair, paymentIntent, verifyMessage, verifyWebhook } from "barewire/intents";
import { SendMessageRequest } from "barewire/messages";
import { fromJson, parseProto, toJson, toText } from "barewire/schema";
import { createSandbox } from "barewire/server";

function same(found, expected) {
  if (JSON.stringify(found) !== JSON.stringify(expected)) throw new Error(`expected ${expected}, found ${found}`);
}

const codeOf = (promise) =>
  promise.then(
    () => "no error",
    (error) => error.code,
  );

function refusalOf(run) {
  try {
    run();
  } catch ({ code, path, offset }) {
    return [code, path, offset];
  }
  throw new Error("expected an error");
}

const order = { amount: 0.25, currency: "usd", destination: "1".repeat(32) };

async function streamOf(client, schema, options) {
  const counts = [];
  const read = async () => {
    for await (const { count } of client.serverStream(schema.method("Repeat"), { count: 3, status: 5 }, options)) {
      counts.push(count);
    }
  };
  same([await codeOf(read()), counts], ["not_found", [0, 1, 2]]);
}

const Node = message("Node", { text: field(1, "string"), next: field(2, () => Node) });
const compiledAtStart = compile(Node);

/** Whether code was generated while this module started, and whether it is now. Both codecs must work either way. */
function whenCompiled() {
  return [compiledAtStart, compile(Node)].map((codec) => {
    same(codec.decode(codec.encode({ next: { text: "山" } })), { text: "", next: { text: "山" } });
    return codec.compiled;
  });
}

const checks = {
  vectors({ vectorFiles }) {
    const results = vectorFiles.flatMap((file) => verifyVectors(file));
    same([results.length > 50, results.filter(({ ok }) => !ok)], [true, []]);
  },

  strings() {
    const texts = Array.from({ length: 300 }, (_, index) => "é山🦊x".slice(index % 2 ? 4 : 0).repeat(index % 40));
    const reader = new Reader(texts.reduce((writer, text) => writer.string(1, text), new Writer()).finish());
    same(
      texts.map(() => reader.next() && reader.string()),
      texts,
    );
    const long = "é山".repeat(400);
    const bytes = Node.encode({ text: long });
    const resizable = new Uint8Array(new ArrayBuffer(bytes.length, { maxByteLength: 4096 }));
    resizable.set(bytes);
    const Lenient = message("Lenient", { text: field(1, "string", { lenientUtf8: true }) });
    for (const Type of [Node, compiledAtStart, Lenient]) same(Type.decode(resizable).text, long);
  },

  schemas({ vectorFiles }) {
    const cases = vectorFiles
      .flatMap((file) => file.vectors)
      .filter(({ proto, protocText, name }) => proto && protocText && !name.includes("cut-utf8"));
    same(cases.length > 15, true);
    for (const { proto, type, hex, protocText, reencoded } of cases) {
      const Type = parseProto(proto).message(type);
      const value = Type.decode(fromHex(hex));
      same(toText(Type, value), protocText);
      if (reencoded) same(toHex(Type.encode(fromJson(Type, toJson(Type, value)))), reencoded);
    }
  },

  precompiled({ basketProto, generated: { Basket, encodeBasket, decodeBasket } }) {
    const Table = parseProto(basketProto).message("Basket");
    const basket = {
      id: -(2n ** 63n),
      state: "PAID",
      notes: ["", "tea", "é山🦊", "x".repeat(200), "é山".repeat(400)],
      weights: [0.1, -0],
      parts: { gift: { payment: { case: "token", value: Uint8Array.of(0, 255) } } },
      placedAt: { seconds: 1 },
      payment: { case: "account", value: 2n ** 64n - 1n },
    };
    const bytes = Table.encode(basket);
    same(Basket.compiled, true);
    same(toHex(encodeBasket(basket)), toHex(bytes));
    same(toJson(Basket, decodeBasket(bytes)), toJson(Table, basket));
    same(toHex(Basket.encode(Basket.decode(bytes))), toHex(bytes));
    for (const fail of [(Type) => Type.decode(bytes.subarray(0, -1)), (Type) => Type.encode({ notes: ["tea", 7] })]) {
      same(
        refusalOf(() => fail(Basket)),
        refusalOf(() => fail(Table)),
      );
    }
  },

  async gzip({ gzipped }, native) {
    for (const { name, hex, needsZlib, result } of gzipped) {
      const found = await openInput(fromHex(hex)).then(
        ({ messages }) => toHex(messages[0]),
        (error) => error.code,
      );
      same([name, found], [name, needsZlib && !native ? "invalid-input" : result]);
    }
  },

  async signing({ signed }) {
    const intent = await paymentIntent(signed.options);
    same([intent.id, toHex(intent.request)], [signed.id, signed.hex]);
    same(fromBase58((await Keypair.fromSecretKey(intent.rendezvous.exportSecretKey())).address), fromBase58(intent.id));
    const { message, signature } = SendMessageRequest.decode(intent.request);
    same(await verifyMessage({ ...message, sendMessageRequestSignature: signature }, intent.id), true);
    same(
      await verifyMessage({ ...message, sendMessageRequestSignature: { value: new Uint8Array(64) } }, intent.id),
      false,
    );
  },

  async webhooks() {
    let token = "";
    const sandbox = await createSandbox({
      async fetch(_, { body }) {
        token = body;
        return new Response();
      },
    });
    const code = createClient({ url: "http://sandbox.test", fetch: sandbox.fetch });
    const { id } = await code.createIntent(await paymentIntent(order));
    await code.registerWebhook(id, "http://127.0.0.1/hook");
    await sandbox.approve(id);
    const { publicKey } = sandbox;
    same((await verifyWebhook(token, { publicKey })).intent, id);
    same(await codeOf(verifyWebhook(token)), "invalid-signature");
    same(await codeOf(verifyWebhook(token.slice(0, -6), { publicKey })), "invalid-signature");
  },

  async envelopes({ envelopeUrl }) {
    const code = createClient({ url: envelopeUrl });
    const { id } = await code.createIntent(await paymentIntent(order));
    same((await code.getStatus(id)).exists, true);
  },

  async "gRPC-Web"({ webUrl, proto }) {
    const client = createGrpcClient({ transport: webTransport({ url: webUrl }) });
    const schema = parseProto(proto);
    same((await client.unary(schema.method("Say"), { text: "hi" }, { gzip: true })).text, "hi");
    await streamOf(client, schema);
  },
};

const nativeChecks = {
  async gRPC({ grpcUrl }, { http2Transport }) {
    const transport = http2Transport({ url: grpcUrl });
    const [client, schema] = [createGrpcClient({ transport }), await reflect(transport)];
    const notes = [{ text: "a" }, { text: "b", padding: new Uint8Array(3e6) }];
    same((await client.clientStream(schema.method("Join"), notes)).text, "a+b");
    const sizes = [];
    for await (const { padding } of client.bidiStream(schema.method("Chat"), notes)) sizes.push(padding.length);
    same(sizes, [0, 3e6]);
    // A stream that nobody reads must not hold up the others.
    const unread = client.serverStream(schema.method("Repeat"), { count: 200, padding: new Uint8Array(60_000) });
    await unread.next();
    same((await client.unary(schema.method("Say"), notes[1])).padding.length, 3e6);
    let count = 0;
    for await (const _ of unread) count++;
    same(count, 199);
    await streamOf(client, schema, { gzip: true });
    same(await codeOf(client.unary(schema.method("Say"), { status: 9 })), "failed_precondition");
    same(await codeOf(client.unary(schema.method("Say"), { hang: true }, { timeoutMs: 100 })), "deadline_exceeded");
    same((await client.unary(schema.method("Say"), notes[0])).text, "a");
  },

  async TLS({ tlsUrl, tls }, { http2Transport }) {
    const say = (options) =>
      createGrpcClient({ transport: http2Transport({ url: tlsUrl, tls: options }) }).unary(
        "test.v1.Echo/Say",
        fromHex("1001"),
      );
    same(toHex(await say(tls)), "1001");
    same(await codeOf(say({ ca: tls.ca })), "unavailable");
    same(await codeOf(say({ cert: tls.cert, key: tls.key })), "unavailable");
    const plain = createGrpcClient({ transport: http2Transport({ url: `http://${tlsUrl}` }) });
    const { message: text } = await plain.unary("test.v1.Echo/Say", fromHex("1001")).catch((error) => error);
    same(text.split("; ").at(-1), "the server may want TLS: try https://");
  },

  async serve(_, { serve }) {
    const { url, close } = await serve(await createSandbox());
    await checks.envelopes({ envelopeUrl: url }).finally(close);
  },
};

/** Gives "ok" or the error for each check. `native` is barewire/node, where the runtime has node:http2. */
export async function runSuite(setting, native) {
  const results = { compiled: whenCompiled() };
  for (const [name, check] of Object.entries({ ...checks, ...(native && nativeChecks) })) {
    try {
      await check(setting, native);
      results[name] = "ok";
    } catch (error) {
      results[name] = `${error.stack ?? error}`;
    }
  }
  return results;
}
