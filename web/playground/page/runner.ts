import type { Job, Report } from "../worker/jobs.ts";
import type { Posted } from "../worker/serve.ts";

/** Runs one job at a time in a worker. A new job cancels a job that is still running. */
export function createRunner(
  scriptUrl: string,
  receive: (report: Report) => void,
  fail: (problem: string) => void,
): (job: Job) => void {
  let worker: Worker | undefined;
  let isBusy = false;
  return (job) => {
    if (isBusy) worker?.terminate();
    if (isBusy || !worker) {
      const own = new Worker(scriptUrl);
      own.addEventListener("message", ({ data }: MessageEvent<Posted>) => {
        if (own !== worker) return;
        if (data.isLast) isBusy = false;
        receive(data.report);
      });
      own.addEventListener("error", ({ message }) => own === worker && fail(message));
      worker = own;
    }
    isBusy = true;
    worker.postMessage(job);
  };
}
