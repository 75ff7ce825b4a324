import { fork } from "node:child_process";
import { once } from "node:events";

/** Starts a library's process, and waits until its outputs have passed the check. */
export async function startWorker(library, references) {
  const child = fork(new URL("worker.js", import.meta.url), [library], { serialization: "advanced" });
  child.on("exit", (code) => {
    if (code !== 0) throw new Error(`the process for ${library} failed`);
  });
  const ask = async (question) => {
    child.send(question);
    return (await once(child, "message"))[0];
  };
  await once(child, "message");
  return {
    library,
    rows: await ask(references),
    time: (row, milliseconds) => ask({ row, milliseconds }),
    stop: () => child.disconnect(),
  };
}
