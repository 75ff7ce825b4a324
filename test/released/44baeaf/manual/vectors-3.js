import { field, message } from "barewire";
import { makeVectors, verifyAgainst } from "barewire/inspect";

const Row = message("Row", { id: field(1, "uint64") });
const narrow = (bytes) => {
  const row = Row.decode(bytes);
  return Row.encode({ ...row, id: BigInt.asUintN(53, row.id) });
};
const results = await verifyAgainst(makeVectors(Row), narrow, { type: Row });
console.log(results.find(({ ok }) => !ok).name); // id: 2^53 + 1
