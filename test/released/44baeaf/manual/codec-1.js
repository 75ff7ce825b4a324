import assert from "node:assert/strict";
import { enumeration, field, map, message, oneof, optional, repeated } from "barewire";

const Role = enumeration("Role", { GUEST: 0, ADMIN: 1 });
const Person = message("Person", {
  name: field(1, "string"),
  age: optional(2, "int32"),
  friends: repeated(3, () => Person),
  role: field(4, Role),
  scores: map(5, "string", "int64"),
  contact: oneof({ phone: field(6, "string"), email: field(7, "string") }),
});

const bytes = Person.encode({ name: "Ada", scores: { chess: 7 }, contact: { case: "phone", value: "555" } });

assert.deepEqual(Person.decode(bytes), {
  name: "Ada",
  friends: [],
  role: Role.values.GUEST,
  scores: new Map([["chess", 7n]]),
  contact: { case: "phone", value: "555" },
});
assert.throws(() => Person.encode({ nmae: "Ada" }), /did you mean "name"/);
