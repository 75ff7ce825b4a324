import { execFileSync } from "node:child_process";
import { requireFrom } from "../helpers/install.js";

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

/** The serious and critical accessibility faults that axe-core finds in a page as it is now, one line for each element. */
export async function accessibilityFaults(page) {
  await page.evaluate(requireFrom("test/runtimes/chromium", "axe-core").source);
  const { violations } = await page.evaluate(() => window.axe.run({ resultTypes: ["violations"], preload: false }));
  return violations
    .filter(({ impact }) => impact === "serious" || impact === "critical")
    .flatMap(({ id, nodes }) => nodes.map(({ target, failureSummary }) => `${id} at ${target}: ${failureSummary}`));
}
