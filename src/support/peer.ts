/** The identity in a client's verified certificate. */
export interface Peer {
  /** The subject's common name. Undefined if the subject has none, or several. */
  readonly commonName: string | undefined;
  /** The subject's alternative names, such as "DNS:shop.internal" or "URI:spiffe://shop/checkout". */
  readonly altNames: readonly string[];
  /** The certificate's SHA-256, as hex pairs with colons between them. */
  readonly fingerprint: string;
}

/**
 * The peer is kept on the Request object under this key. No header, URL or body can set a property, so a client cannot
 * claim an identity. The symbol is a registered one, so that the `require` and `import` copies of this package share it.
 */
const PEER = /* @__PURE__ */ Symbol.for("barewire.peer");

/** Only for the server that ended the TLS connection. */
export function attachPeer(request: Request, peer: Peer): void {
  Object.defineProperty(request, PEER, { value: peer });
}

export function peerOf(request: Request | undefined): Peer | undefined {
  return (request as { [PEER]?: Peer } | undefined)?.[PEER];
}
