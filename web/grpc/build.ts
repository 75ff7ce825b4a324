import { buildPage } from "../shared/build-page.ts";

export function buildUi(target: string): void {
  buildPage(target, {
    html: "web/grpc/index.html",
    script: "web/grpc/main.ts",
    styles: ["web/shared/base.css", "web/grpc/style.css", "web/grpc/form/form.css"],
    allow: ["connect-src 'self'"],
  });
}
