import { deepStrictEqual } from "node:assert";

/** Throws unless a library read the workload's values, and wrote its bytes. */
export function checkOutputs({ decoded, encoded }, { plain, bytes }) {
  deepStrictEqual(neutral(decoded), neutral(plain));
  deepStrictEqual(new Uint8Array(encoded), bytes);
}

/** Removes what libraries differ in: classes, defaults, and the form of oneofs and 64-bit integers. */
function neutral(value) {
  if (typeof value === "bigint" || typeof value === "number" || value.toNumber) return String(value);
  if (typeof value !== "object") return value;
  if (Array.isArray(value) || ArrayBuffer.isView(value)) return Array.from(value, neutral);
  const fields = Object.entries(value)
    .filter(([key, held]) => held && !key.startsWith("$") && !namesOneofCase(key, held))
    .map(([key, held]) => (held.case ? [held.case, neutral(held.value)] : [key, neutral(held)]));
  return Object.fromEntries(fields);
}

function namesOneofCase(key, held) {
  return (key === "kind" || key === "exchangeData") && typeof held === "string";
}
