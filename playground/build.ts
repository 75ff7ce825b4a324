// Makes the playground one file, whose policy allows its own script and style and no request at all.
import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { buildSync } from "esbuild";

export function buildPlayground(target: string): void {
  const [script, style] = ["playground/main.ts", "playground/style.css"].map(
    (entry) =>
      buildSync({ entryPoints: [entry], bundle: true, minify: true, write: false, target: "es2022" }).outputFiles[0]
        .text,
  );
  const hashOf = (text: string): string => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
  const policy = `default-src 'none'; script-src ${hashOf(script)}; style-src ${hashOf(style)}; worker-src blob:; img-src data:; base-uri 'none'; form-action 'none'`;
  const parts: Record<string, string> = {
    policy: `<meta http-equiv="content-security-policy" content="${policy}" />`,
    style: `<style>${style}</style>`,
    script: `<script>${script}</script>`,
  };
  writeFileSync(
    target,
    readFileSync("playground/index.html", "utf8").replace(/<!-- (\w+) -->/g, (_, name) => parts[name]),
  );
}
