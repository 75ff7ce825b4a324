import { seeded } from "./random.js";

const NAMES = ["Ada Lovelace", "Alan Turing", "Grace Hopper", "Edsger Dijkstra", "Zoë Müller", "山田 太郎"];
const ASCII_WORDS = "please leave the parcel at front door blue cotton shirt large steel bottle garden lamp".split(" ");
const OTHER_WORDS = "größe café livraison доставка подарок 配送 お願いします 🎁 señor door".split(" ");

function payment({ integer, list }) {
  const key = (size) => ({ value: Uint8Array.from(list(size, size, () => integer(0, 255))) });
  const bill = { requestorAccount: key(32), partial: { currency: "usd", nativeAmount: 0.5 } };
  return { message: { requestToReceiveBill: bill }, rendezvousKey: key(32), signature: key(64) };
}

function tile({ integer, chance, pick, list }) {
  // As in real tiles, most steps between points are short, and most shapes have few points.
  const feature = () => ({
    id: integer(1, 2 ** 36),
    tags: list(2, 12, () => integer(0, 200)),
    type: integer(1, 3),
    geometry: list(3, chance(0.2) ? 300 : 30, () => integer(0, chance(0.75) ? 127 : 8191)),
  });
  const names = ["water", "roads", "buildings", "places"];
  const value = () =>
    pick([
      { stringValue: pick(ASCII_WORDS) },
      { stringValue: pick(NAMES) },
      { intValue: integer(1, 9999) },
      { doubleValue: integer(1, 999) / 8 },
    ]);
  const layer = (name) => ({
    version: 2,
    name,
    extent: 4096,
    keys: ASCII_WORDS.slice(0, 8),
    values: list(30, 30, value),
    features: list(100, 100, feature),
  });
  return { layers: names.map(layer) };
}

function events({ integer, pick, list }) {
  const mapOf = (makeValue) => Object.fromEntries(list(1, 5, () => [pick(ASCII_WORDS), makeValue()]));
  const event = () => ({
    traceId: integer(2 ** 50, 2 ** 52),
    time: 1_700_000_000_000 + integer(0, 1e10),
    name: `${pick(ASCII_WORDS)}.${pick(ASCII_WORDS)}`,
    labels: mapOf(() => `${pick(ASCII_WORDS)}-${integer(1, 999)}`),
    counts: mapOf(() => integer(1, 5000)),
    ...pick([
      { click: { x: integer(-900, -1), y: integer(1, 900) } },
      { text: pick(NAMES) },
      { measure: integer(1, 9999) / 100 },
    ]),
    region: pick(ASCII_WORDS),
    attempt: integer(1, 3),
  });
  return { events: list(200, 200, event) };
}

function orders({ integer, chance, pick, list }) {
  const text = (min, max) => {
    const words = chance(0.2) ? OTHER_WORDS : ASCII_WORDS;
    return list(min, max, () => pick(words)).join(" ");
  };
  const item = () => ({
    sku: `SKU-${integer(10_000, 99_999)}`,
    title: text(2, 5),
    quantity: integer(1, 9),
    price: integer(100, 20_000) / 100,
  });
  const order = () => ({
    // Ids stay below 2^53, above which pbf would round them and fail the check.
    id: integer(2 ** 19, 2 ** 20) * 2 ** 32 + integer(0, 2 ** 32 - 1),
    customer: pick(NAMES),
    email: `${pick(ASCII_WORDS)}${integer(1, 9999)}@example.com`,
    address: `${integer(1, 999)} ${text(5, 9)}`,
    note: chance(0.5) ? text(15, 60) : "",
    items: list(1, 4, item),
    createdAt: 1_700_000_000_000 + integer(0, 1e10),
    paid: chance(0.8),
  });
  return { orders: list(100, 100, order) };
}

/** A plain value for each top-level message of the .proto files in this folder. */
export const workloads = {
  Payment: payment(seeded(1)),
  Tile: tile(seeded(2)),
  Orders: orders(seeded(3)),
  Events: events(seeded(4)),
};
