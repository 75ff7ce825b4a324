import { enumeration, field, type Infer, map, message, oneof, optional, repeated } from "barewire";
import { expectTypeOf } from "vitest";

const Address = message("Address", { street: field(1, "string") });
const Person = message("Person", {
  name: field(1, "string"),
  age: optional(2, "int32"),
  emails: repeated(3, "string"),
  home: field(4, Address),
  role: field(5, enumeration("Role", { GUEST: 0, ADMIN: 1 })),
  scores: map(6, "string", "int64"),
  contact: oneof({ phone: field(7, "string"), post: field(8, Address) }),
  boss: field(9, () => Person),
  teams: repeated(10, () => Team),
});
const Team = message("Team", { members: map(1, "uint64", Person) });
type Person = Infer<typeof Person>;

expectTypeOf<Person["name"]>().toEqualTypeOf<string>();
expectTypeOf<Person["age"]>().toEqualTypeOf<number | undefined>();
expectTypeOf<Person["emails"]>().toEqualTypeOf<string[]>();
expectTypeOf<Person["role"]>().toEqualTypeOf<number>();
expectTypeOf<Person["scores"]>().toEqualTypeOf<Map<string, bigint>>();
expectTypeOf<NonNullable<Person["contact"]>["case"]>().toEqualTypeOf<"phone" | "post">();

const ada = Person.decode(Person.encode({ boss: { boss: { scores: new Map([["a", "1"]]) } } }));
expectTypeOf(ada.boss?.boss?.home?.street).toEqualTypeOf<string | undefined>();
expectTypeOf(ada.teams[0].members.get(1n)?.name).toEqualTypeOf<string | undefined>();
fetch("http://127.0.0.1", { body: Person.encode(ada) });

// @ts-expect-error a number is no string
Person.encode({ name: 1 });
// @ts-expect-error no such field, however deep
Person.encode({ boss: { nmae: "Ada" } });
// @ts-expect-error the value belongs to another case
Person.encode({ contact: { case: "phone", value: { street: "" } } });
// @ts-expect-error a string is no list of strings
Person.encode({ emails: "ada@example.com" });
// @ts-expect-error no such scalar type
field(1, "int");
// @ts-expect-error a double cannot be a key
map(1, "double", "string");
