/** These are not in number order, or hold unknown fields that some libraries drop. */
const NOT_CANONICAL = ["Tile", "Events"];

/** Throws unless a library reads the workload's values, and writes bytes that hold the same. */
export function checkOutputs(name, { decode, encode, bytesOf = (bytes) => bytes, writesOtherBytes }, input, plain) {
  const holdsTheValues = (value) => JSON.stringify(neutral(value)) === JSON.stringify(neutral(plain));
  const decoded = decode(input);
  if (!holdsTheValues(decoded)) throw new Error(`${name} is decoded to other values`);
  const encoded = bytesOf(encode(decoded));
  const mayDiffer = writesOtherBytes || NOT_CANONICAL.includes(name);
  const isRight = mayDiffer ? holdsTheValues(decode(encoded)) : encoded.join() === input.join();
  if (!isRight) throw new Error(`${name} is encoded to other bytes`);
}

/** Removes what libraries differ in: classes, defaults, spellings, order, and the form of maps, oneofs, bytes and 64-bit integers. */
function neutral(value) {
  if (typeof value === "bigint" || typeof value === "number" || value.toNumber) return String(value);
  if (typeof value !== "object") return value;
  if (ArrayBuffer.isView(value)) return btoa(String.fromCharCode(...value));
  if (Array.isArray(value)) return value.map(neutral);
  const fields = (value instanceof Map ? [...value] : Object.entries(value))
    .filter(([key, held]) => held && held.length !== 0 && !/^[$_]/.test(key) && !namesOneofCase(key, held))
    .map(([key, held]) => (held.case ? [held.case, held.value] : [key, held]));
  const entries = fields.map(([key, held]) => [key.replaceAll("_", "").toLowerCase(), neutral(held)]);
  return Object.fromEntries(entries.sort(([a], [b]) => (a < b ? -1 : 1)));
}

function namesOneofCase(key, held) {
  return ["kind", "exchangeData", "payload"].includes(key) && typeof held === "string";
}
