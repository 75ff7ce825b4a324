// A schema's comments as doc comments.

import { type Named, TYPE_GROUP } from "../../descriptor.ts";
import type { Declaration } from "../../link/symbols.ts";
import { commentsOn } from "../../proto/comments.ts";

export interface Doc {
  lines?: readonly string[];
  deprecated?: boolean;
}

/** Finds the doc of a symbol by its full name. */
export class Docs {
  private readonly entries = new Map<string, Declaration>();

  constructor(declarations: readonly Declaration[]) {
    for (const entry of declarations) this.entries.set(entry.name, entry);
  }

  of(name: string): Doc {
    const entry = this.entries.get(name);
    if (!entry) return {};
    const isInDeprecatedFile = /^(message|enum|service)$/.test(entry.kind) && entry.file.proto.options?.deprecated;
    // protoc gives a group's comments to its message, and not to its field.
    const group = entry.kind === "field" && entry.proto.type === TYPE_GROUP ? entry.target : undefined;
    return {
      lines: linesOn((group ?? entry).proto, entry),
      deprecated: entry.proto.options?.deprecated || isInDeprecatedFile,
    };
  }

  /** The doc of the oneof that holds the field of this name. */
  ofOneof(member: string): Doc {
    const entry = this.entries.get(member);
    if (entry?.kind !== "field" || entry.parent.kind !== "message") return {};
    return { lines: linesOn(entry.parent.proto.oneofDecl[entry.proto.oneofIndex ?? -1], entry) };
  }
}

export function docComment({ lines = [], deprecated }: Doc): string[] {
  const all = [...lines.map(escapeLine), ...(deprecated ? ["@deprecated"] : [])];
  if (all.length <= 1) return all.map((line) => `/** ${line} */`);
  return ["/**", ...all.map((line) => ` * ${line}`.trimEnd()), " */"];
}

/**
 * Text must neither end the comment nor become a tag that tools obey, such as `@ts-expect-error`. TypeScript finds
 * the tag for internal declarations even after a backslash, and may then leave the declaration out of a `.d.ts`.
 */
function escapeLine(line: string): string {
  return line
    .replaceAll("*/", "*\\/")
    .replace(/@(?=internal)/g, "&#64;")
    .replace(/(?<!\w)@(?!deprecated\b)/g, "\\@");
}

function linesOn(descriptor: Named, { file }: Declaration): string[] {
  const { leadingComments = "", trailingComments = "" } = commentsOn(descriptor, file) ?? {};
  if (!leadingComments && !trailingComments) return [];
  const text = [tidy(leadingComments), tidy(trailingComments)].filter(Boolean).join("\n\n");
  return text ? text.split("\n") : [];
}

/** Drops the margin, and what is left of the markers of a doc comment: a second star, or a third slash. */
function tidy(comment: string): string {
  const lines = comment
    .replace(/^\*+(?=\s)/, "")
    .replaceAll("\t", "  ")
    .split("\n");
  const hasSlashes = lines.every((line) => /^(\/(\s|$)|$)/.test(line));
  return lines
    .map((line) =>
      line
        .slice(hasSlashes ? 1 : 0)
        .replace(/^ /, "")
        .trimEnd(),
    )
    .join("\n")
    .trim();
}
