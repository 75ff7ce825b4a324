import { type Job, type Report, runJob } from "./jobs.ts";

export interface Posted {
  report: Report;
  /** True for a job's last report. The page can then send another job without restarting the worker. */
  isLast: boolean;
}

const LAST_REPORTS: Report["kind"][] = ["texts", "copy", "encoded"];

export function serveJobs(): void {
  addEventListener("message", async ({ data }: MessageEvent<Job>) => {
    try {
      for await (const report of runJob(data)) {
        postMessage({ report, isLast: LAST_REPORTS.includes(report.kind) } satisfies Posted);
      }
    } catch (error) {
      reportError(error);
    }
  });
}
