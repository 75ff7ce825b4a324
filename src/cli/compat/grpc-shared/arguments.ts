// Arguments that grpcurl and grpc_cli read alike, and that our commands would read in another way.

/** An empty value, as from a shell variable that is not set, is the same as leaving the flag out. */
export function withoutEmptyValues<Flags extends object>(flags: Flags): Partial<Flags> {
  return Object.fromEntries(Object.entries(flags).filter(([, value]) => value !== "")) as Partial<Flags>;
}

/** gRPC's default port is 443, even without TLS. */
export function withDefaultPort(address: string): string {
  return /^([\w.-]+|\[[^\]]+\])$/.test(address) ? `${address}:443` : address;
}

/** Neither tool reads a file for a request that starts with @, so a space keeps `call` from doing that. */
export function asRequestText(text: string): string {
  return text.startsWith("@") ? ` ${text}` : text;
}
