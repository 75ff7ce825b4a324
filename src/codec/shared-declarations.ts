// TypeScript writes an inferred type into a `.d.ts` in full, at each place where it is used. A message with three
// fields of a type that has three fields of another would grow threefold at each level. So where fields share a type,
// `message` returns the same declarations in a form that holds that type once.
import type { IsUnion } from "../support/is-union.ts";
import type { Field, Oneof } from "./declare.ts";

/**
 * Declarations, put together from `Outline`, where each nested message is left out, and `Uses`, which pairs each
 * nested message with the paths of its fields. It appears in `.d.ts` files; there is no need to write it.
 */
export type SharedDeclarations<Outline, Uses, Prefix extends string = ""> = {
  [K in keyof Outline]: Outline[K] extends Oneof<infer Members>
    ? Oneof<SharedDeclarations<Members, Uses, `${K & string}.`>>
    : Outline[K] extends Field<"nested", infer L, infer Key>
      ? Field<TypeAt<Uses, `${Prefix}${K & string}`>, L, Key> & DecodeAsOf<Outline[K]>
      : Outline[K];
};

/** The declarations `D` in the shared form, or never if no two fields share an inferred type. */
export type Shared<D> =
  true extends HasSeveralPaths<Grouped<UsesIn<D>>> ? SharedDeclarations<OutlineOf<D>, Grouped<UsesIn<D>>> : never;

/** The types of all the fields, those in oneofs included. */
export type TypesIn<D> = { [K in keyof D]: D[K] extends Oneof<infer M> ? TypesIn<M> : TypeOf<D[K]> }[keyof D];

/** A codec whose type was inferred. Any other has a name already. */
export type IsInferred<T> = "~inferred" extends keyof T ? true : false;

/** A map of messages may have a `decodeAs` for its keys. */
type DecodeAsOf<F> = F extends { decodeAs: infer As } ? { readonly decodeAs: As } : unknown;
type TypeOf<F> = F extends { type: infer T } ? T : never;
type TypeAt<Uses, Path> = Uses extends [infer Paths, infer T] ? (Path extends Paths ? T : never) : never;

type UsesIn<D, Prefix extends string = ""> = {
  [K in keyof D]: D[K] extends Oneof<infer Members>
    ? UsesIn<Members, `${K & string}.`>
    : IsInferred<TypeOf<D[K]>> extends true
      ? [`${Prefix}${K & string}`, TypeOf<D[K]>]
      : never;
}[keyof D];

// Without the `infer`, the pair would be a lazy type, which TypeScript prints as `any` below ten levels.
type Grouped<Uses, All = Uses> = Uses extends [unknown, infer T]
  ? PathsOf<All, T> extends infer Paths
    ? [Paths, T]
    : never
  : never;
type PathsOf<Uses, T> = Uses extends [infer Path, infer Other] ? (IsSame<T, Other> extends true ? Path : never) : never;
type HasSeveralPaths<Uses> = Uses extends [infer Paths, unknown] ? IsUnion<Paths> : never;

// The `& {}` makes TypeScript print the members, and not this alias with all of `D`.
type OutlineOf<D> = {
  [K in keyof D]: D[K] extends Oneof<infer Members>
    ? Oneof<OutlineOf<Members>>
    : D[K] extends Field<infer T, infer L, infer Key>
      ? IsInferred<T> extends true
        ? Field<"nested", L, Key> & DecodeAsOf<D[K]>
        : D[K]
      : D[K];
} & {};

type IsSame<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
