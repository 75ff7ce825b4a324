import { generateKeyPairSync, sign } from "node:crypto";
import { readFileSync } from "node:fs";
import { verifyWebhook } from "barewire/intents";
import { beforeEach, describe, expect, test } from "vitest";
import { backends } from "../helpers/backends.ts";

const pair = generateKeyPairSync("ed25519");
const publicKey = pair.publicKey.export({ format: "der", type: "spki" }).subarray(-32);
const order = { intent: "1".repeat(32), destination: "1".repeat(32), currency: "USD", amount: 0.25 };
const claims = { ...order, exchangeRate: 1, quarks: 25_000, fees: 0, state: "SUBMITTED" };
const part = (value: object) => Buffer.from(JSON.stringify(value)).toString("base64url");

function token(payload: object, alg = "EdDSA", key = pair.privateKey): string {
  const text = `${part({ alg })}.${part(payload)}`;
  return `${text}.${sign(null, Buffer.from(text), key).toString("base64url")}`;
}

const good = token(claims);
const [header, body, signature] = good.split(".");

/** The signature with the group's order added to S: the same equation holds. */
function twin(): string {
  const bytes = Buffer.from(signature, "base64url");
  const s = BigInt(`0x${bytes.subarray(32).reverse().toString("hex")}`);
  const sum = s + 2n ** 252n + 27742317777372353535851937790883648493n;
  bytes.set(Buffer.from(sum.toString(16).padStart(64, "0"), "hex").reverse(), 32);
  return bytes.toString("base64url");
}

describe.each(backends)("on $name", ({ use }) => {
  beforeEach(use);

  test("accepts a payment and a login, from the given key only", async () => {
    expect(await verifyWebhook(good, { publicKey, expect: order })).toEqual(claims);
    expect(await verifyWebhook(Buffer.from(token({ user: "u" })), { publicKey })).toEqual({ user: "u" });
    await expect(verifyWebhook(good)).rejects.toMatchObject({ code: "invalid-signature" });
  });

  test("Code's own webhook, which has no fees, verifies under the default key", async () => {
    const { token, claims } = JSON.parse(readFileSync("test/vectors/code-webhook.json", "utf8"));
    const { intent, destination } = claims;
    const order = { intent, destination, currency: "usd", amount: "0.01" };
    expect(await verifyWebhook(token, { expect: order })).toEqual({ ...claims, fees: 0 });
  });

  test.each([
    ["a wrong key", token(claims, "EdDSA", generateKeyPairSync("ed25519").privateKey), "invalid-signature"],
    ["a changed payload", `${header}.${part({ ...claims, fees: 1 })}.${signature}`, "invalid-signature"],
    ["S + L", `${header}.${body}.${twin()}`, "invalid-signature"],
    ["alg none", `${part({ alg: "none" })}.${body}.`, "invalid-token"],
    ["another alg", token(claims, "HS256"), "invalid-token"],
    ["two parts", `${header}.${body}`, "invalid-token"],
    ["padding", `${good}==`, "invalid-token"],
    ["no claims", token({}), "invalid-token"],
    ["fees that are no number", token({ ...claims, fees: null }), "invalid-token"],
    ["another state", token({ ...claims, state: "PENDING" }), "invalid-token"],
    ["another intent", token({ ...claims, intent: "x" }), "mismatch"],
    ["another destination", token({ ...claims, destination: "x" }), "mismatch"],
    ["another currency", token({ ...claims, currency: "EUR" }), "mismatch"],
    ["another amount", token({ ...claims, amount: 0.24 }), "mismatch"],
    ["an amount just outside the tolerance", token({ ...claims, amount: 0.24989 }), "mismatch"],
    ["a login in place of a payment", token({ user: "u" }), "mismatch"],
  ])("refuses %s", async (_, bad, code) => {
    await expect(verifyWebhook(bad, { publicKey, expect: order })).rejects.toMatchObject({ code });
  });
});

test("each price from 0.05 to 5.00 matches as the wallet computes it, and not when it is a cent off", async () => {
  let changed = 0;
  for (let cents = 5; cents <= 500; cents++) {
    const amount = cents / 10 / 10;
    if (amount !== cents / 100) changed++;
    const paid = token({ ...claims, amount });
    const against = (price) =>
      verifyWebhook(paid, { publicKey, expect: { amount: (price / 100).toFixed(2) } }).then(
        (verified) => verified.amount,
        (error) => error.code,
      );
    expect(await Promise.all([cents - 1, cents, cents + 1].map(against))).toEqual(["mismatch", amount, "mismatch"]);
  }
  expect(changed).toBe(143);
});

test.each([0.24991, 0.25009])("%d, which the server takes for 0.25, matches", async (amount) => {
  expect((await verifyWebhook(token({ ...claims, amount }), { publicKey, expect: order })).amount).toBe(amount);
});
