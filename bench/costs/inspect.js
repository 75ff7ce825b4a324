// Inputs on which comparing, editing or explaining could take more than linear time.
import { enumeration, field, fromHex, map, message, oneof, repeated, Writer } from "barewire";
import { diff, edit, explain } from "barewire/inspect";

const Closed = enumeration("Closed", { ZERO: 0, ONE: 1 }, { closed: true });
const Row = message("Row", {
  numbers: repeated(1, "int32"),
  states: repeated(2, Closed),
  totals: map(3, "int32", "int32"),
  child: field(4, () => Row),
  pick: oneof({ left: field(5, "int32"), right: field(6, "int32") }),
});

const upTo = (count) => Array.from({ length: count }, (_, index) => index);
const each = (items, write) => items.reduce((writer, item) => write(writer, item), new Writer()).finish();
const packed = (number, items) => new Writer().packed(number, "int32", items).finish();
const unpacked = (number, items) => each(items, (writer, item) => writer.int32(number, item));
const entries = (keys) => each(keys, (writer, key) => writer.message(3, (entry) => entry.int32(1, key).int32(2, 1)));
const copies = (count) => each(upTo(count), (writer, index) => writer.message(4, unpacked(5 + (index % 2), [index])));

/** 20 kB of small fields and then `last`, inside `levels` messages. `extra` comes beside each as a second field 1. */
function nested(levels, last, extra) {
  let bytes = unpacked(2, [...upTo(10_000).fill(1), last]);
  for (let level = 0; level < levels; level++) {
    const writer = new Writer().message(1, bytes);
    bytes = (extra ? writer.message(1, extra) : writer).finish();
  }
  return bytes;
}

/** One number inside `levels` groups. */
const groups = (levels, hex) => fromHex("0b".repeat(levels) + hex + "0c".repeat(levels));
const DEEP = { maxDepth: 1000 };

/** A case that times `work` on the arguments that `make` gives for a size. */
const timing = (size, work, make) => ({
  size,
  prepare(count) {
    const given = make(count);
    return () => work(...given);
  },
});

export const cases = {
  "diff: packed against unpacked": timing(2000, diff, (n) => [packed(1, upTo(n)), unpacked(1, upTo(n)), Row]),
  "diff: the same, with no type": timing(2000, diff, (n) => [packed(1, upTo(n)), unpacked(1, upTo(n))]),
  "diff: numbers that a closed enum lacks": timing(2000, diff, (n) => [packed(2, upTo(n)), unpacked(2, upTo(n)), Row]),
  "diff: a map in reverse": timing(1000, diff, (n) => [entries(upTo(n)), entries(upTo(n).reverse()), Row]),
  "diff: copies that override a oneof": timing(1000, diff, (n) => [copies(n), copies(n + 1), Row]),
  "diff: other counts at each level of 20 kB": timing(9, diff, (n) => [nested(n, 1, unpacked(3, [1])), nested(n, 2)]),
  "edit: a oneof in many copies": timing(1000, edit, (n) => [copies(n), "child.left", { set: 1 }, Row]),
  "explain: a oneof in many copies": timing(1000, explain, (n) => [copies(n), Row]),
  "diff: levels of groups": timing(100, diff, (n) => [groups(n, "1001"), groups(n, "1002"), DEEP]),
  "edit: levels of groups": timing(100, edit, (n) => [groups(n, "1001"), `${"1.".repeat(n)}2`, { set: 2 }, DEEP]),
  "explain: levels of groups": timing(100, explain, (n) => [groups(n, "1001"), DEEP]),
};
