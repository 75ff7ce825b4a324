import { deepStrictEqual } from "node:assert";

/** Throws unless a library reads the workload's values, and writes its bytes. */
export function checkOutputs({ decode, encode, skipsZeros }, input, bytes, plain) {
  const decoded = decode(input);
  deepStrictEqual(neutral(decoded), neutral(plain));
  const encoded = encode(decoded);
  // pbf does not write a proto2 field that is set to zero, so its bytes are checked by what they decode to.
  if (skipsZeros) deepStrictEqual(neutral(decode(encoded)), neutral(plain));
  else deepStrictEqual(new Uint8Array(encoded), bytes);
}

/** Removes what libraries differ in: classes, defaults, spellings, and the form of oneofs, bytes and 64-bit integers. */
function neutral(value) {
  if (typeof value === "bigint" || typeof value === "number" || value.toNumber) return String(value);
  if (typeof value !== "object") return value;
  if (ArrayBuffer.isView(value)) return Buffer.from(value).toString("base64");
  if (Array.isArray(value)) return value.map(neutral);
  const fields = Object.entries(value)
    .filter(([key, held]) => held && held.length !== 0 && !key.startsWith("$") && !namesOneofCase(key, held))
    .map(([key, held]) => (held.case ? [held.case, held.value] : [key, held]));
  return Object.fromEntries(fields.map(([key, held]) => [key.replaceAll("_", "").toLowerCase(), neutral(held)]));
}

function namesOneofCase(key, held) {
  return (key === "kind" || key === "exchangeData") && typeof held === "string";
}
