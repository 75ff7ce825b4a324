export { InspectError } from "./error.ts";
export { explain } from "./explain/explain.ts";
export { formatExplanation } from "./explain/render.ts";
export type { ExplainedField, Explanation } from "./explain/tree.ts";
export { inferSchema } from "./infer/infer.ts";
