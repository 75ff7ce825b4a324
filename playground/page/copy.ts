import { toBase64 } from "../../src/bytes/base64.ts";
import { toHex } from "../../src/bytes/hex.ts";
import type { State } from "../engine/jobs.ts";
import { byId, toast } from "./dom.ts";
import { toFragment } from "./link.ts";
import { createRunner } from "./runner.ts";

export function bindCopy(scriptUrl: string, current: () => { state: State; bytes: Uint8Array }): void {
  const fail = (problem: string): void => toast(`Not copied: ${problem}`);
  const copy = (text: string): Promise<void> =>
    navigator.clipboard.writeText(text).then(
      () => toast("Copied"),
      (error) => fail(error.message),
    );
  const run = createRunner(
    scriptUrl,
    (report) => report.kind === "copy" && (report.error === undefined ? copy(report.text) : fail(report.error)),
    fail,
  );

  byId("copy").addEventListener("click", ({ target }) => {
    const what = (target as HTMLButtonElement).value;
    const { state, bytes } = current();
    const fragment = what === "link" && toFragment(state);
    if (what === "hex" || what === "base64") void copy((what === "hex" ? toHex : toBase64)(bytes));
    else if (what === "json" || what === "code") run({ state, copy: what });
    else if (fragment) void copy(new URL(fragment, location.href).href);
    else if (what === "link") fail("the input is too large for a link");
  });
}
