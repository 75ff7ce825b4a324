// This script runs twice: as the page, and as a worker. The worker reads the input, so that the page is never blocked.
import { serveJobs } from "./engine/worker.ts";
import { startPage } from "./page/page.ts";

if (typeof document === "undefined") serveJobs();
else startPage();
