import type { Setup } from "../../src/cli/ui/protocol.ts";
import { ask } from "./page/api.ts";
import { Page, showBanner } from "./page/page.ts";

// After a restart on the same port, the new URL differs only in its fragment, and so would not load the page again.
addEventListener("hashchange", () => location.reload());

ask<Setup>("setup").then(
  (setup) => new Page(setup).loadSchema(),
  (error) => showBanner(`This page cannot make calls: ${error.message}.`),
);
