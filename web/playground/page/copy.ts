// The Copy buttons. They have a worker of their own, so that copying does not interrupt the reading.
import { toBase64 } from "../../../src/bytes/base64.ts";
import { toHex } from "../../../src/bytes/hex.ts";
import { byId, copyText, toast } from "../../shared/dom.ts";
import { toFragment } from "../../shared/playground-link.ts";
import type { Job, Report } from "../worker/jobs.ts";
import type { Model } from "./model.ts";
import { createRunner } from "./runner.ts";

export function bindCopy(scriptUrl: string, currentJob: () => Job, model: Model): void {
  const run = createRunner(scriptUrl, receive, fail);

  byId("copy").addEventListener("click", ({ target }) => {
    const what = (target as HTMLButtonElement).value;
    if (what === "hex") copyText(toHex(model.bytes));
    else if (what === "base64") copyText(toBase64(model.bytes));
    else if (what === "json" || what === "code") run({ ...currentJob(), copy: what });
    else if (what === "link") {
      const fragment = toFragment(currentJob().state);
      if (fragment) copyText(new URL(fragment, location.href).href);
      else fail("the input or the schema is too large for a link");
    }
  });
}

function receive(report: Report): void {
  if (report.kind !== "copy") return;
  if (report.error === undefined) copyText(report.text);
  else fail(report.error);
}

function fail(problem: string): void {
  toast(`Not copied: ${problem}`);
}
