export type IsUnion<T, All = T> = T extends unknown ? ([All] extends [T] ? false : true) : never;
