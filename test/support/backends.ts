import nacl from "tweetnacl";
import { expect, onTestFinished, vi } from "vitest";

/** The two Ed25519 implementations. Call `use` in `beforeEach`. */
export const backends = [
  {
    name: "the platform's Ed25519",
    use() {
      const fallback = vi.spyOn(nacl.sign.keyPair, "fromSeed");
      onTestFinished(() => {
        const calls = fallback.mock.calls.length;
        fallback.mockRestore();
        expect(calls, "calls to tweetnacl").toBe(0);
      });
    },
  },
  {
    name: "tweetnacl",
    use() {
      const unsupported = new DOMException("Unrecognized algorithm name", "NotSupportedError");
      const importKey = vi.spyOn(crypto.subtle, "importKey").mockRejectedValue(unsupported);
      onTestFinished(() => importKey.mockRestore());
    },
  },
];
