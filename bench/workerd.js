import { requireFrom } from "../test/helpers/install.js";

const load = (name) => requireFrom("test/runtimes/workerd", name);

export const workerdName = () => `workerd ${load("workerd/package.json").version}`;

/** What follows a worker's `rows`, to answer `startWorkerd`. */
export const SERVE_REQUESTS = `import { timerFor } from "./bench/timer.js";
  const time = timerFor(rows);
  export default {
    fetch: async (request) => Response.json(request.body ? await time(await request.json()) : Object.keys(rows)),
  };`;

/** Like `startProcess` in turns.js, for a bundle in a workerd of its own, without nodejs_compat. */
export async function startWorkerd(script) {
  const { Miniflare } = load("miniflare");
  const miniflare = new Miniflare({
    modules: [{ type: "ESModule", path: "worker.js", contents: script }],
    compatibilityDate: "2026-04-01",
    cf: false,
    host: "127.0.0.1",
    // The usual entry point is a proxy, which would make each turn longer.
    unsafeDirectSockets: [{ host: "127.0.0.1" }],
  });
  const url = await miniflare.unsafeGetDirectURL();
  const request = async (options) => (await fetch(url, options)).json();
  return {
    rows: await request(),
    ask: (turn) => request({ method: "POST", body: JSON.stringify(turn) }),
    stop: () => miniflare.dispose(),
  };
}
