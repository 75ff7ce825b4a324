import { generateKeyPairSync, sign } from "node:crypto";
import { verifyWebhook } from "barewire/intents";
import { beforeEach, describe, expect, test } from "vitest";
import { backends } from "../support/backends.ts";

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

  test.each([
    ["a wrong key", token(claims, "EdDSA", generateKeyPairSync("ed25519").privateKey), "invalid-signature"],
    ["a changed payload", `${header}.${part({ ...claims, fees: 1 })}.${signature}`, "invalid-signature"],
    ["S + L", `${header}.${body}.${twin()}`, "invalid-signature"],
    ["alg none", `${part({ alg: "none" })}.${body}.`, "invalid-token"],
    ["another alg", token(claims, "HS256"), "invalid-token"],
    ["two parts", `${header}.${body}`, "invalid-token"],
    ["padding", `${good}==`, "invalid-token"],
    ["no claims", token({}), "invalid-token"],
    ["another state", token({ ...claims, state: "PENDING" }), "invalid-token"],
    ["another intent", token({ ...claims, intent: "x" }), "mismatch"],
    ["another destination", token({ ...claims, destination: "x" }), "mismatch"],
    ["another currency", token({ ...claims, currency: "EUR" }), "mismatch"],
    ["another amount", token({ ...claims, amount: 0.24 }), "mismatch"],
    ["a login in place of a payment", token({ user: "u" }), "mismatch"],
  ])("refuses %s", async (_, bad, code) => {
    await expect(verifyWebhook(bad, { publicKey, expect: order })).rejects.toMatchObject({ code });
  });
});
