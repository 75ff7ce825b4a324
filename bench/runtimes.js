import { findRuntime } from "../test/runtimes/find.js";

/** RUNTIME picks others, as in RUNTIME=bun or RUNTIME=node26,deno. */
export const runtimes = (process.env.RUNTIME || "node,bun").split(",").map((id) => findRuntime(id));
