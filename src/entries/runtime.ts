export * from "../compile/runtime/index.ts";
