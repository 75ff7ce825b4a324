import { buildPage } from "../shared/build-page.ts";

export function buildPlayground(target: string): void {
  buildPage(target, {
    html: "web/playground/index.html",
    script: "web/playground/main.ts",
    styles: [
      "web/shared/base.css",
      "web/playground/style.css",
      "web/playground/views.css",
      "web/playground/lesson.css",
      "web/playground/course/course.css",
    ],
    allow: ["worker-src blob:"],
  });
}
