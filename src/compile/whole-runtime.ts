// `compile` takes the runtime as one object, and the build puts that object in the chunk of the file that is imported.
// In the runtime's own chunk, it would keep every function in the bundles of precompiled code.
export * from "./runtime/index.ts";
