// Builds a page as one HTML file. Its content security policy allows only its own script and style, by their hashes.
import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { buildSync } from "esbuild";

interface PageSources {
  /** The template, with the comments `<!-- policy -->`, `<!-- style -->` and `<!-- script -->` where those belong. */
  html: string;
  script: string;
  styles: string[];
  /** Directives to add to the policy, such as "connect-src 'self'". Without any, the page can make no request. */
  allow: string[];
}

export function buildPage(target: string, sources: PageSources): void {
  const script = bundle(sources.script);
  const style = sources.styles.map(bundle).join("");
  const policy = [
    "default-src 'none'",
    `script-src ${hashOf(script)}`,
    `style-src ${hashOf(style)}`,
    "img-src data:",
    "base-uri 'none'",
    "form-action 'none'",
    ...sources.allow,
  ].join("; ");
  const parts: Record<string, string> = {
    policy: `<meta http-equiv="content-security-policy" content="${policy}" />`,
    style: `<style>${style}</style>`,
    script: `<script>${script}</script>`,
  };
  const template = readFileSync(sources.html, "utf8");
  writeFileSync(
    target,
    template.replace(/<!-- (policy|style|script) -->/g, (_, name) => parts[name]),
  );
}

function bundle(entry: string): string {
  const { outputFiles } = buildSync({
    entryPoints: [entry],
    bundle: true,
    minify: true,
    write: false,
    target: "es2022",
    loader: { ".md": "text" },
  });
  return outputFiles[0].text;
}

function hashOf(text: string): string {
  return `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
}
