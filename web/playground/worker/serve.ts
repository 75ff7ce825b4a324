import { type Job, type Report, runJob } from "./jobs.ts";

export interface Posted {
  report: Report;
  /** The worker is free again, so the page can answer this report with another job. */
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
