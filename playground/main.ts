// One script runs twice: as the page, and as the worker that does the reading, so that a large input never blocks it.
import { serveJobs } from "./engine/worker.ts";
import { startPage } from "./page/page.ts";

if (typeof document === "undefined") serveJobs();
else startPage();
