import type { StyleValues } from "./call-options.ts";
import type { Style } from "./style.ts";

export async function loadStyle({ style }: StyleValues): Promise<Style> {
  if (style === "grpcurl") return (await import("../compat/grpcurl/style.ts")).style;
  if (style === "grpc_cli") return (await import("../compat/grpc-cli/style.ts")).style;
  return (await import("./default-style/style.ts")).style;
}
