import { isDeepStrictEqual } from "node:util";
import { toHex } from "barewire";
import { diff, edit, explain } from "barewire/inspect";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Dice, meaningOf, mutate, randomFields, typeAndDice, write } from "../helpers/odd-bytes.ts";
import { valuesOfType } from "../helpers/random-schema.ts";

const PARTIAL = { allowPartial: true };
const ROUNDS = 12;

/** Runs `check` on many types, and returns how often it gave each answer. */
function tally(check) {
  const counts = {};
  const property = fc.property(...typeAndDice, ({ type }, seed) => {
    const dice = new Dice(seed);
    for (let round = 0; round < ROUNDS; round++) {
      const outcome = check(type, dice, randomFields(dice, type));
      counts[outcome] = (counts[outcome] ?? 0) + 1;
    }
  });
  fc.assert(property, { numRuns: 400, endOnFailure: true });
  return counts;
}

test('diff says "same meaning" exactly when the decoded values are equal', () => {
  const counts = tally((type, dice, fields) => {
    const a = write(dice, fields);
    const b = dice.pick([
      () => write(dice, fields),
      () => write(dice, mutate(dice, fields)),
      () => write(dice, mutate(dice, mutate(dice, fields))),
      () => type.encode(type.decode(write(dice, mutate(dice, fields)), PARTIAL), PARTIAL),
    ])();
    const areEqual = isDeepStrictEqual(meaningOf(type.decode(a, PARTIAL)), meaningOf(type.decode(b, PARTIAL)));
    const { verdict } = diff(a, b, { type, ...PARTIAL });
    expect(verdict.startsWith("same"), `${toHex(a)} against ${toHex(b)} is ${verdict}`).toBe(areEqual);
    return verdict;
  });
  expect(Math.min(counts["same-meaning"], counts.different)).toBeGreaterThan(500);
});

const heldBy = (message, { oneof, key }) => {
  if (!oneof) return message[key];
  return message[oneof]?.case === key ? message[oneof].value : undefined;
};

function store(message, field, value) {
  if (!field.oneof) message[field.key] = value;
  else if (value !== undefined) message[field.oneof] = { case: field.key, value };
  else if (heldBy(message, field) !== undefined) message[field.oneof] = undefined;
}

function sample(dice, type) {
  const [value] = fc.sample(valuesOfType(type), { numRuns: 1, seed: dice.below(1e9) });
  return type.fields ? type.decode(type.encode(value, PARTIAL), PARTIAL) : value;
}

/** Chooses a change to a field of `message` or below, and makes it there too. Undefined if it finds none. */
function changeValue(dice, type, message, action) {
  const field = dice.pick(type.fields);
  if (!field) return undefined;
  const { label, keyType } = field;
  const isList = label === "repeated" || label === "map";
  const held = heldBy(message, field);
  const name = dice.pick([field.name, `${field.number}`]);

  const canEnter = field.type.fields && label !== "map" && (held !== undefined || action !== "remove");
  if (canEnter && (!isList || held.length > 0) && !dice.oneIn(3)) {
    const index = isList ? dice.below(held.length) : undefined;
    const inner = isList ? held[index] : (held ?? field.type.decode(new Uint8Array(), PARTIAL));
    if (!isList) store(message, field, inner);
    const found = changeValue(dice, field.type, inner, action);
    return found && { ...found, path: `${name}${isList ? `[${index}]` : ""}.${found.path}` };
  }
  if (action === "remove") {
    store(message, field, heldBy(type.decode(new Uint8Array(), PARTIAL), field));
    const isSure = isList ? (held.size ?? held.length) > 0 : held !== undefined && label !== "implicit";
    return { path: name, change: { remove: true }, mayBeAbsent: !isSure };
  }
  const value = sample(dice, field.type);
  const key = keyType && sample(dice, keyType);
  if (action === "add") {
    if (!isList && field.type.fields) return undefined;
    if (keyType) held.set(key, value);
    else store(message, field, isList ? [...held, value] : value);
    return { path: name, change: { add: keyType ? { key, value } : value } };
  }
  let whole = isList ? [value, sample(dice, field.type)].slice(dice.below(3)) : value;
  if (keyType) whole = new Map([[key, value]]);
  store(message, field, whole);
  return { path: name, change: { set: whole } };
}

test("after edit, the field decodes as what was set, and no other changes", () => {
  const counts = tally((type, dice, fields) => {
    const before = write(dice, fields);
    const action = dice.pick(["set", "set", "add", "remove"]);
    const expected = type.decode(before, PARTIAL);
    const found = changeValue(dice, type, expected, action);
    if (!found) return "no change";
    const { path, change, mayBeAbsent } = found;
    const story = `${action} ${path} in ${toHex(before)}`;
    let after: Uint8Array;
    try {
      after = edit(before, path, change, { type, ...PARTIAL });
    } catch (error) {
      if (mayBeAbsent && /there is no such field/.test(error.message)) return "absent";
      throw new Error(story, { cause: error });
    }
    expect(meaningOf(type.decode(after, PARTIAL)), `${story} gives ${toHex(after)}`).toStrictEqual(meaningOf(expected));
    return action;
  });
  expect(Math.min(counts.set, counts.add, counts.remove)).toBeGreaterThan(300);
});

test("the fields that explain calls overridden or unknown are those that the decoder passes over", () => {
  const counts = tally((type, dice, fields) => {
    const bytes = write(dice, fields);
    const explained = explain(bytes, { type }).fields;
    const without = (fate) => {
      const kept = explained.filter(({ notes }) => !notes.some((note) => fate.test(note)));
      return type.decode(Buffer.concat(kept.map(({ offset, size }) => bytes.subarray(offset, offset + size))), PARTIAL);
    };
    const { $unknown, ...known } = type.decode(bytes, PARTIAL);
    expect(meaningOf(without(/^overridden/))).toStrictEqual(meaningOf({ ...known, $unknown }));
    expect(meaningOf({ ...without(/^unknown field(:|$)/), $unknown: undefined })).toStrictEqual(meaningOf(known));
    expect(without(/^unknown/).$unknown).toBeUndefined();
    return explained.some(({ notes }) => notes.some((note) => note.startsWith("overridden")));
  });
  expect(counts.true).toBeGreaterThan(500);
});
