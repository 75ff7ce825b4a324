import { execFileSync } from "node:child_process";
import { requireFrom } from "../support/install.js";

const { chromium } = requireFrom("test/runtimes/chromium", "playwright-core");

const QUIET = ["--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"];

/** The Chromium that CHROMIUM names, or the one on the path. No host name resolves in it. */
export function launch() {
  const executablePath = process.env.CHROMIUM ?? `${execFileSync("which", ["chromium"])}`.trim();
  return chromium.launch({
    executablePath,
    args: [...QUIET, "--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
  });
}
