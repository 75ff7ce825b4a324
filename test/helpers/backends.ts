import nacl from "tweetnacl";
import { expect, onTestFinished, vi } from "vitest";

function spy(object, method) {
  const mock = vi.spyOn(object, method);
  onTestFinished(() => mock.mockRestore());
  return mock;
}

function forbidFallback() {
  const fallback = spy(nacl.sign.keyPair, "fromSeed");
  onTestFinished(() => void expect(fallback, "calls to tweetnacl").not.toHaveBeenCalled());
}

function hideNodeCrypto() {
  const { getBuiltinModule } = process;
  spy(process, "getBuiltinModule").mockImplementation((name) =>
    name === "crypto" ? undefined : getBuiltinModule(name),
  );
}

/** The three Ed25519 implementations. Call `use` in `beforeEach`. */
export const backends = [
  { name: "node:crypto", use: forbidFallback },
  {
    name: "WebCrypto",
    use() {
      hideNodeCrypto();
      forbidFallback();
    },
  },
  {
    name: "tweetnacl",
    use() {
      hideNodeCrypto();
      spy(crypto.subtle, "importKey").mockRejectedValue(
        new DOMException("Unrecognized algorithm name", "NotSupportedError"),
      );
    },
  },
];
