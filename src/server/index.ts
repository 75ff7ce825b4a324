export { ServerError } from "./error.ts";
export { createSandbox, type Sandbox, type SandboxOptions } from "./sandbox.ts";
