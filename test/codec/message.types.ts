import {
  type Codec,
  type Declarations,
  type DeclaredCodec,
  enumeration,
  field,
  type Infer,
  map,
  message,
  oneof,
  optional,
  repeated,
} from "barewire";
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

// An enum takes its names and any number, and a map takes a plain object.
Person.encode({ role: "ADMIN", scores: { a: 1n }, teams: [{ members: { 7: { role: 99 } } }] });
// @ts-expect-error no such name
Person.encode({ role: "OWNER" });
// @ts-expect-error a bool is no int64
Person.encode({ scores: { a: true } });
// @ts-expect-error nor is it in a Map
Person.encode({ scores: new Map([["a", true]]) });
// @ts-expect-error the keys are numbers
Team.encode({ members: { ada: {} } });

const Late = message("Late", { level: field(1, () => Level), flags: map(2, "bool", () => Level) });
const Level = enumeration("Level", { LOW: 0 });
expectTypeOf(Late.decode(Late.encode({ level: "LOW", flags: { true: "LOW" } })).level).toEqualTypeOf<number>();

// Every object seems to have these keys.
const Odd = message("Odd", { id: field(1, "int32"), constructor: field(2, "string"), valueOf: optional(3, "bool") });
Odd.encode({ id: 1 });
Odd.encode({ constructor: "a", valueOf: true });
// @ts-expect-error a number is no string
Odd.encode({ constructor: 1 });

// Fields that share a type keep it.
const Trip = message("Trip", {
  from: field(1, Address),
  stops: map(2, "string", Address),
  end: oneof({ to: field(3, Address), from: field(4, Odd) }),
});
const trip = Trip.decode(Trip.encode({ end: { case: "from", value: { id: 1 } } }));
expectTypeOf(trip.stops).toEqualTypeOf<Map<string, Infer<typeof Address>>>();
// @ts-expect-error an address has no id
Trip.encode({ end: { case: "to", value: { id: 1 } } });

// Types of one shape may lead back to the message that holds them.
const All = message("All", { terms: repeated(1, () => Term) });
const Some = message("Some", { terms: repeated(1, () => Term) });
const Term = message("Term", { all: field(1, All), some: field(2, Some), word: field(3, "string") });
expectTypeOf(Term.decode(new Uint8Array()).all?.terms[0].word).toEqualTypeOf<string | undefined>();

// Generic callers.
export const declare = <D extends Declarations>(fields: D): DeclaredCodec<D> => message("M", fields);
const pageOf = <Value, Init>(item: Codec<Value, Init>) => message("Page", { items: repeated(1, item) });
expectTypeOf(pageOf(Address).decode(new Uint8Array()).items[0].street).toEqualTypeOf<string>();
export const firstOf = <Value>(item: Codec<Value>, bytes: Uint8Array): Value => pageOf(item).decode(bytes).items[0];
