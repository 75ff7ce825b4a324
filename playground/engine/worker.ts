import { type Job, runJob } from "./jobs.ts";

/** Posts each report of a job, and then null. */
export function serveJobs(): void {
  addEventListener("message", async ({ data }: MessageEvent<Job>) => {
    try {
      for await (const report of runJob(data)) postMessage(report);
      postMessage(null);
    } catch (error) {
      reportError(error);
    }
  });
}
