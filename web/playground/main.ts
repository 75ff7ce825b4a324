// This script runs twice: as the page, and as a worker. The worker reads the input, so that the page is never blocked.

import { startPage } from "./page/page.ts";
import { serveJobs } from "./worker/serve.ts";

if (typeof document === "undefined") serveJobs();
else startPage();
