// The comments that belong to each declaration, by protoc's rules. They are found only when code is generated.
import { cached } from "../../support/cached.ts";
import type { FileProto } from "../descriptor.ts";
import type { SchemaFile } from "../link/symbols.ts";
import { Source } from "./source.ts";

/** Text without its comment markers, as in a `SourceCodeInfo.Location`. */
export interface Comments {
  leadingComments?: string;
  trailingComments?: string;
}

/** The comments on one of a file's descriptors, from its text or else from its `source_code_info`. */
export function commentsOn(descriptor: object, { proto, source }: SchemaFile): Comments | undefined {
  return source
    ? commentsByToken(source)?.get(source.indexOf(descriptor, "name"))
    : commentsInSourceInfo(proto).get(descriptor);
}

/**
 * Maps the offset of each token to the comments of its statement. A statement ends at its ";" or "{". Returns null if
 * the file has no comments.
 */
const commentsByToken = /* @__PURE__ */ cached(({ text }: Source) => {
  if (!/\/[/*]/.test(text)) return null;
  const tokens = new Source(text, "");
  const byToken = new Map<number | undefined, Comments>();
  // The start of the file counts as an empty line, so that no comment there trails a statement.
  let statement: Comments = { leadingComments: splitGap(`\n\n${text.slice(0, tokens.start)}`, false).leading };
  let brackets = 0;
  while (tokens.token) {
    const { start } = tokens;
    const token = tokens.next();
    byToken.set(start, statement);
    if (token === "[") brackets++;
    if (token === "]") brackets--;
    if (brackets > 0 || !/^[;{}]$/.test(token)) continue;
    const { trailing, leading } = splitGap(text.slice(start + 1, tokens.start), /^}?$/.test(tokens.token));
    statement.trailingComments = trailing;
    statement = { leadingComments: leading };
  }
  return byToken;
});

/**
 * Divides the comments between two statements. The last one leads the next statement, unless an empty line follows
 * it. The first one trails the statement before, unless an empty line precedes it or it leads the next.
 */
function splitGap(gap: string, endsScope: boolean): { trailing?: string; leading?: string } {
  const comments: { text: string; isLine: boolean; breaksBefore: number }[] = [];
  let breaks = 0;
  for (const [, line, block] of gap.matchAll(/\/\/([^\n]*)|\/\*(.*?)\*\/|\n/gs)) {
    const text = line ?? block?.replace(/\n[ \t]*\*?/g, "\n");
    if (text === undefined) {
      breaks++;
      continue;
    }
    const last = comments.at(-1);
    const isLine = line !== undefined;
    if (isLine && breaks === 1 && last?.isLine && last.breaksBefore > 0) last.text += `\n${text}`;
    else comments.push({ text, isLine, breaksBefore: breaks });
    breaks = 0;
  }
  const isOnOneLine = comments.length === 1 && comments[0].breaksBefore + breaks === 0;
  if (isOnOneLine && !endsScope) return {};
  const leads = !endsScope && breaks < 2 && (comments.length > 1 || comments[0]?.breaksBefore > 0);
  const leading = leads ? comments.pop()?.text : undefined;
  return { leading, trailing: comments[0]?.breaksBefore < 2 ? comments[0].text : undefined };
}

/** A location's path alternates field numbers and indexes. This names the list that each field number leads to. */
const MESSAGE_LISTS = { 2: "field", 3: "nestedType", 4: "enumType", 6: "extension", 8: "oneofDecl" };
const LISTS: Record<string, Record<number, string>> = {
  file: { 4: "messageType", 5: "enumType", 6: "service", 7: "extension" },
  messageType: MESSAGE_LISTS,
  nestedType: MESSAGE_LISTS,
  enumType: { 2: "value" },
  service: { 2: "method" },
};

const commentsInSourceInfo = /* @__PURE__ */ cached((file: FileProto) => {
  const byDescriptor = new Map<unknown, Comments>();
  for (const location of file.sourceCodeInfo?.location ?? []) {
    const { path } = location;
    let list = "file";
    let descriptor: unknown = file;
    for (let step = 0; descriptor && step < path.length; step += 2) {
      list = LISTS[list]?.[path[step]];
      descriptor = (descriptor as Record<string, unknown[]>)[list]?.[path[step + 1]];
    }
    if (descriptor) byDescriptor.set(descriptor, location);
  }
  return byDescriptor;
});
