// Prints a schema's comments as doc comments.

import { type Named, TYPE_GROUP } from "../../descriptor.ts";
import type { Declaration } from "../../link/symbols.ts";
import { commentsOn } from "../../proto/comments.ts";

interface Doc {
  lines?: readonly string[];
  deprecated?: boolean;
}

/** Finds the doc of a symbol by its full name. */
export class Docs {
  private readonly byName = new Map<string, Declaration>();

  constructor(declarations: readonly Declaration[]) {
    for (const symbol of declarations) this.byName.set(symbol.name, symbol);
  }

  of(name: string): Doc {
    const symbol = this.byName.get(name);
    if (!symbol) return {};
    const isInDeprecatedFile = /^(message|enum|service)$/.test(symbol.kind) && symbol.file.proto.options?.deprecated;
    // protoc gives a group's comments to its message, and not to its field.
    const group = symbol.kind === "field" && symbol.proto.type === TYPE_GROUP ? symbol.target : undefined;
    return {
      lines: linesOn((group ?? symbol).proto, symbol),
      deprecated: symbol.proto.options?.deprecated || isInDeprecatedFile,
    };
  }

  /** The doc of the oneof that holds the field of this name. */
  ofOneof(member: string): Doc {
    const symbol = this.byName.get(member);
    if (symbol?.kind !== "field" || symbol.parent.kind !== "message") return {};
    return { lines: linesOn(symbol.parent.proto.oneofDecl[symbol.proto.oneofIndex ?? -1], symbol) };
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
  const margin = hasSlashes ? /^\/? ?/ : /^ /;
  const bare = lines.map((line) => line.replace(margin, "").trimEnd());
  return bare.join("\n").trim();
}
