// A browser gives a file's name without its folder, and pasted text has no name at all. Imports need both, so these
// functions point each import at the file that it must mean. Line numbers stay as they are, for error messages.
import { builtInFileNames } from "../../../src/schema/built-in/files.ts";

type Texts = Record<string, string>;

/** The file name of the text that was typed or pasted. */
export const PASTED = "schema.proto";

const IMPORT = /\bimport\s+((?:public|weak|option)\s+)?["']([^"'\n]+)["']\s*;/g;
const FILE_START = /^(?=[ \t]*(?:syntax|edition)\s*=\s*["'])/m;
/** The name of a type, where a field, a map, a method, an option or `extend` uses it. */
const TYPE_USE = /(?<![\w.])[\w.]+(?=\s+\w+\s*=|\s*[>)])|(?<=\bextend\s+)[\w.]+/g;
const COMMENT_OR_STRING = /"(?:\\.|[^"\\\n])*"|\/\/.*|\/\*[\s\S]*?\*\//g;

/** The imports that no file satisfies. */
export function missingImports(texts: Texts): string[] {
  const paths = Object.values(texts).flatMap((text) => {
    const code = text.replace(COMMENT_OR_STRING, (found) => (found.startsWith('"') ? found : ""));
    return Array.from(code.matchAll(IMPORT), (match) => match[2]);
  });
  return [...new Set(paths)].filter((path) => !isBuiltIn(path) && !findFile(path, Object.keys(texts)));
}

/** Makes `import "shop/price.proto"` find a file that was opened as "price.proto", and the other way round. */
export function linkByName(texts: Texts): Texts {
  const names = Object.keys(texts);
  return mapTexts(texts, (text, name) =>
    text.replace(IMPORT, (statement, kind = "", path) => {
      const others = names.filter((other) => other !== name);
      const found = findFile(path, others);
      // A user's timestamp.proto replaces google/protobuf/timestamp.proto only if it has Google's package.
      if (!found || (isBuiltIn(path) && !/\bpackage\s+(google\.protobuf|pb)\b/.test(texts[found]))) return statement;
      return found !== path ? `import ${kind}${JSON.stringify(found)};` : statement;
    }),
  );
}

/**
 * Splits text such as the output of `cat *.proto` at each `syntax` or `edition` line. Each part then imports the parts
 * whose types it uses. Returns undefined if the text is one file.
 */
export function splitPasted(text: string): Texts | undefined {
  const parts: Texts = {};
  let linesBefore = 0;
  for (const part of text.split(FILE_START)) {
    if (FILE_START.test(part) || codeOf(part).trim()) {
      parts[`pasted-${Object.keys(parts).length + 1}.proto`] = "\n".repeat(linesBefore) + part;
    }
    linesBefore += part.split("\n").length - 1;
  }
  const names = Object.keys(parts);
  if (names.length < 2) return undefined;

  const declared = new Map(names.map((name) => [name, declaredTypes(parts[name])]));
  return mapTexts(parts, (part, name) => {
    const words = new Set(
      codeOf(part)
        .match(TYPE_USE)
        ?.flatMap((use) => use.split(".")),
    );
    for (const own of declaredTypes(part)) words.delete(own);
    const imports = names
      .filter((other) => other !== name && declared.get(other)?.some((type) => words.has(type)))
      .map((other) => `import "${other}";`);
    // The new imports go before the first existing one. A part with no imports cannot use other files, so it gets none.
    const first = part.replace(COMMENT_OR_STRING, (found) => " ".repeat(found.length)).search(/\bimport\s[\w\s]*;/);
    return first < 0 ? part : part.slice(0, first) + imports.join(" ") + part.slice(first);
  });
}

function findFile(path: string, names: string[]): string | undefined {
  if (names.includes(path)) return path;
  const matches = names.filter((name) => name !== PASTED && (name.endsWith(`/${path}`) || path.endsWith(`/${name}`)));
  return matches.length === 1 ? matches[0] : undefined;
}

/** The messages and enums at a file's top level. */
function declaredTypes(text: string): string[] {
  const types: string[] = [];
  let depth = 0;
  for (const [token, name] of codeOf(text).matchAll(/[{}]|\b(?:message|enum)\s+(\w+)/g)) {
    if (token === "{") depth++;
    else if (token === "}") depth--;
    else if (depth === 0) types.push(name);
  }
  return types;
}

function mapTexts(texts: Texts, change: (text: string, name: string) => string): Texts {
  return Object.fromEntries(Object.entries(texts).map(([name, text]) => [name, change(text, name)]));
}

const codeOf = (text: string): string => text.replace(COMMENT_OR_STRING, " ");
const isBuiltIn = (path: string): boolean => builtInFileNames().includes(path);
