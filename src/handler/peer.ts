/** What a client's verified certificate says of it. */
export interface Peer {
  /** Undefined if the subject has none, or several. */
  readonly commonName: string | undefined;
  /** Such as "DNS:shop.internal" or "URI:spiffe://shop/checkout". */
  readonly altNames: readonly string[];
  /** The certificate's SHA-256, as hex pairs with colons between them. */
  readonly fingerprint: string;
}

/** Only the server that ended the TLS connection writes here, so nothing that a request carries can claim an identity. */
export const peers = /* @__PURE__ */ new WeakMap<Request, Peer>();
