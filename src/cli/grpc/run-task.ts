// What `ls`, `describe` and `call` share: choosing a style, connecting, and reporting a failure in that style.

import { UsageError } from "../core/command.ts";
import type { TaskValues } from "./call-options.ts";
import { connect } from "./connect.ts";
import { addressAndName, TargetServer } from "./server.ts";
import type { Style, Task } from "./style.ts";

export async function loadStyle({ style }: TaskValues): Promise<Style> {
  if (style === "grpcurl") return (await import("../compat/grpcurl/style.ts")).style;
  if (style === "grpc_cli") return (await import("../compat/grpc-cli/style.ts")).style;
  return (await import("./default-style/style.ts")).style;
}

export async function runTask(style: Style, task: Task, run: (server: TargetServer) => Promise<void>): Promise<void> {
  const { address, values } = task;
  if (values.outfile !== undefined && values.style !== "grpc_cli") {
    throw new UsageError("--outfile needs --style grpc_cli");
  }
  if (values.append && values.outfile === undefined) throw new UsageError("--append needs --outfile");
  if (values["format-error"] && values.style !== "grpcurl") {
    throw new UsageError("--format-error needs --style grpcurl");
  }
  const withDefaults = { ...style.defaults, ...values };
  const server = new TargetServer(address, withDefaults, () => connect(address, withDefaults));
  try {
    await run(server);
  } catch (error) {
    await style.fail(error, task);
  } finally {
    server.close();
  }
}

/** Runs `ls` or `describe`. Their arguments are an address, unless the schema is local, and perhaps a symbol. */
export async function runSymbolTask(command: "ls" | "describe", args: string[], values: Task["values"]): Promise<void> {
  const [address, name] = addressAndName(args, values);
  const style = await loadStyle(values);
  await runTask(style, { command, address, name, values }, async (server) => {
    await style[command === "ls" ? "list" : "describe"](server, name, values);
    await server.save(name);
  });
}
