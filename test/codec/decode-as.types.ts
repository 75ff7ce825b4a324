import { type Field, field, type Infer, map, message, oneof, optional, repeated, required } from "barewire";
import { expectTypeOf } from "vitest";

const Inner = message("Inner", { id: field(1, "int64") });
const Row = message("Row", {
  id: field(1, "uint64", { decodeAs: "string" }),
  size: optional(2, "int64", { decodeAs: "number", default: 7 }),
  key: required(3, "fixed64", { decodeAs: "string" }),
  ids: repeated(4, "sint64", { decodeAs: "number", packed: false }),
  both: map(5, "int64", "uint64", { decodeAs: "string" }),
  counts: map(6, "string", "int64", { decodeAs: "number" }),
  // Two fields of one type make `message` share their declarations.
  byId: map(7, "int64", Inner, { decodeAs: "number" }),
  inner: field(8, Inner),
  choice: oneof({ text: field(9, "sfixed64", { decodeAs: "string" }) }),
  plain: field(10, "int64", { name: "other" }),
});
expectTypeOf<Infer<typeof Row>>().toEqualTypeOf<{
  id: string;
  size?: number;
  key: string;
  ids: number[];
  both: Map<string, string>;
  counts: Map<string, number>;
  byId: Map<number, Infer<typeof Inner>>;
  inner?: Infer<typeof Inner>;
  choice?: { case: "text"; value: string };
  plain: bigint;
  $unknown?: Uint8Array[];
}>();
Row.encode({ id: 1n, size: "2", both: { 1: 2 } });

const Tree = message("Tree", { children: map(1, "int64", () => Tree, { decodeAs: "string" }) });
expectTypeOf<Infer<typeof Tree>["children"]>().toEqualTypeOf<Map<string, Infer<typeof Tree>>>();

expectTypeOf(field<"int64">(1, "int64")).toEqualTypeOf<Field<"int64", "implicit">>();
expectTypeOf(map<"int64", "bool">(1, "int64", "bool", {})).toEqualTypeOf<Field<"bool", "map", "int64">>();
expectTypeOf(field(1, "int64", Inner.fields[0])).toEqualTypeOf<Field<"int64", "implicit">>();
expectTypeOf([field, repeated][0](1, "int64").type).toEqualTypeOf<"int64">();
// @ts-expect-error: there is no such form
field(1, "int64", { decodeAs: "long" });
// @ts-expect-error: the result would be typed as a bigint
field<"int64">(1, "int64", { decodeAs: "string" });
