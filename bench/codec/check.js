import { deepStrictEqual } from "node:assert";

/** These are not in number order, or hold unknown fields that some libraries drop. */
const NOT_CANONICAL = ["Tile", "Events"];

/** Throws unless a library reads the workload's values, and writes bytes that hold the same. */
export function checkOutputs(name, { decode, encode, bytesOf = (bytes) => bytes, writesOtherBytes }, input, plain) {
  const decoded = decode(input);
  deepStrictEqual(neutral(decoded), neutral(plain));
  const encoded = bytesOf(encode(decoded));
  if (writesOtherBytes || NOT_CANONICAL.includes(name)) deepStrictEqual(neutral(decode(encoded)), neutral(plain));
  else deepStrictEqual(new Uint8Array(encoded), new Uint8Array(input));
}

/** Removes what libraries differ in: classes, defaults, spellings, and the form of maps, oneofs, bytes and 64-bit integers. */
function neutral(value) {
  if (typeof value === "bigint" || typeof value === "number" || value.toNumber) return String(value);
  if (typeof value !== "object") return value;
  if (ArrayBuffer.isView(value)) return Buffer.from(value).toString("base64");
  if (Array.isArray(value)) return value.map(neutral);
  const fields = (value instanceof Map ? [...value] : Object.entries(value))
    .filter(([key, held]) => held && held.length !== 0 && !key.startsWith("$") && !namesOneofCase(key, held))
    .map(([key, held]) => (held.case ? [held.case, held.value] : [key, held]));
  return Object.fromEntries(fields.map(([key, held]) => [key.replaceAll("_", "").toLowerCase(), neutral(held)]));
}

function namesOneofCase(key, held) {
  return ["kind", "exchangeData", "payload"].includes(key) && typeof held === "string";
}
