import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { temporaryFolder } from "./temporary.js";

const folder = temporaryFolder();

/** A new key and its certificate, signed by `issuer` or by itself. */
function issue(name, issuer?, altNames?) {
  const [certFile, keyFile] = [join(folder, `${name}.crt`), join(folder, `${name}.key`)];
  const args = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 -subj /CN=${name}`.split(" ");
  if (issuer) {
    args.push(
      "-CA",
      issuer.certFile,
      "-CAkey",
      issuer.keyFile,
      "-addext",
      `subjectAltName=${altNames}`,
      "-addext",
      "basicConstraints=CA:FALSE",
    );
  }
  execFileSync("openssl", [...args, "-out", certFile, "-keyout", keyFile], { stdio: "pipe" });
  return { certFile, keyFile, cert: readFileSync(certFile), key: readFileSync(keyFile) };
}

export const authority = issue("authority");
export const stranger = issue("stranger");
export const server = issue("server", authority, "IP:127.0.0.1");
export const named = issue("named", authority, "DNS:echo.test");
export const alice = issue("alice", authority, "URI:spiffe://shop/alice,DNS:alice.test");
export const bob = issue("bob", authority, "DNS:bob.test");
