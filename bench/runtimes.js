import { findRuntime } from "../test/runtimes/find.js";

/** RUNTIME picks others, as in RUNTIME=bun or RUNTIME=node26,deno,workerd. */
const ids = (process.env.RUNTIME || "node,bun").split(",");

/** Those that run a script as a process. */
export const runtimes = ids.filter((id) => id !== "workerd").map((id) => findRuntime(id));

/** Only the codec benchmark runs there. */
export const includesWorkerd = ids.includes("workerd");
