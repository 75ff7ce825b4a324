import { readFileSync } from "node:fs";
import { makeVectors } from "barewire/inspect";
import { parseProto } from "barewire/schema";

export const SHOP = readFileSync("test/inspect/vectors/shop.proto", "utf8");
export const types = parseProto({ "shop.proto": SHOP });
export const Order = types.message("Order");
export const made = makeVectors(Order);

/** A file of a few of the made vectors, as a process for each is slow. */
export function only(...names) {
  const vectors = names.map((name) => made.vectors.find((vector) => vector.name === name));
  if (vectors.includes(undefined)) throw new Error(`no vector is called ${names[vectors.indexOf(undefined)]}`);
  return { version: 2, vectors };
}

/** A block of the manual, by its language and how it starts. */
export function documented(language, start = "") {
  return start + readFileSync("docs/vectors.md", "utf8").split(`\`\`\`${language}\n${start}`)[1].split("```")[0];
}

export function failures(results) {
  return Object.fromEntries(results.filter(({ ok }) => !ok).map(({ name, outcome }) => [name, outcome]));
}
