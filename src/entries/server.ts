export { ServerError } from "../handler/error.ts";
export { createProxy, type EnvelopeProxy, type ProxyOptions } from "../proxy/proxy.ts";
export type { ProxyCall } from "../proxy/route.ts";
export { createSandbox, type Sandbox, type SandboxOptions } from "../sandbox/sandbox.ts";
