// A symbol as `grpcurl describe` prints it: sorted, with full names, and with the comments that lead declarations.

import { compareText } from "../../../bytes/utf8.ts";
import { type HasOptions, type NumberRange, type OptionsOwner, rangeLimitOf } from "../../../schema/descriptor.ts";
import { mapParts } from "../../../schema/link/features.ts";
import type {
  Declaration,
  EnumSymbol,
  FieldSymbol,
  MessageSymbol,
  MethodSymbol,
  ServiceSymbol,
} from "../../../schema/link/symbols.ts";
import { runs, textOf } from "../../../schema/print/lines.ts";
import { commentsOn } from "../../../schema/proto/comments.ts";
import type { Schema } from "../../../schema/schema.ts";
import { camelCase } from "../../../support/camel-case.ts";
import { groupBy } from "../../../support/group.ts";
import { optionsOf } from "../grpc-shared/options.ts";
import {
  block,
  fieldHeading,
  groupOf,
  nestedIn,
  oneofOf,
  pseudoOptions,
  rangeText,
  reservedLines,
  typeName,
  withOneofs,
} from "../grpc-shared/proto-text.ts";

const KINDS = {
  message: "a message",
  field: "a field",
  oneof: "a one-of",
  enum: "an enum",
  "enum value": "an enum value",
  service: "a service",
  method: "a method",
};

/** Options in brackets share the field's line up to this many, and up to this many characters. */
const [MAX_INLINE_OPTIONS, MAX_INLINE_LENGTH] = [3, 50];

/** What the symbol is, in words, and the declaration that is shown for it. */
export function classify(entry: Declaration): [kind: string, shown: Declaration] {
  if (entry.kind === "message" && entry.parent.kind === "message") {
    const field = entry.parent.fields.find((field) => field.target === entry && (mapParts(field) || groupOf(field)));
    if (field) return [groupOf(field) ? "the type of a group field" : "the entry type for a map field", field];
  }
  if (entry.kind === "field" && groupOf(entry)) return ["a group field", entry];
  return [entry.kind === "field" && entry.proto.extendee ? "an extension" : KINDS[entry.kind], entry];
}

export function snippetOf(schema: Schema, entry: Declaration): string {
  const printer = new SnippetPrinter(schema);
  return textOf(
    entry.kind === "field" && entry.proto.extendee ? printer.extensions([entry]) : printer.declaration(entry),
  );
}

class SnippetPrinter {
  constructor(private readonly schema: Schema) {}

  declaration(entry: Declaration): string[] {
    return [...commentLines(entry.proto, entry), ...this.statement(entry)];
  }

  extensions(fields: FieldSymbol[]): string[] {
    const byExtendee = groupBy(byNumber(fields), ({ extendee, proto }) => typeName(extendee, proto.extendee));
    return [...byExtendee]
      .sort(([a], [b]) => compareText(a, b))
      .flatMap(([extendee, members]) => block(`extend ${extendee}`, this.each(members)));
  }

  private each(entries: Declaration[]): string[] {
    return entries.flatMap((entry) => this.declaration(entry));
  }

  private statement(entry: Declaration): string[] {
    switch (entry.kind) {
      case "message":
        return block(`message ${entry.proto.name}`, this.body(entry));
      case "field":
        return this.field(entry);
      case "oneof": {
        const members = byNumber((entry.parent as MessageSymbol).fields.filter((field) => oneofOf(field) === entry));
        return block(`oneof ${entry.proto.name}`, [...this.optionLines(entry.proto, "Oneof"), ...this.each(members)]);
      }
      case "enum":
        return this.enumeration(entry);
      case "enum value":
        return this.enumValue(entry.proto as EnumSymbol["proto"]["value"][0]);
      case "service":
        return this.service(entry);
      case "method":
        return this.method(entry);
    }
  }

  private body(message: MessageSymbol): string[] {
    const { proto } = message;
    const { messages, enums, extensions } = nestedIn(message);
    const max = rangeLimitOf(proto);
    const optionsOfRange = (range: NumberRange): string[] => optionsOf(this.schema, range, "ExtensionRange");
    const sameOptions = runs(byStart(proto.extensionRange), (range) => optionsOfRange(range).join());
    const extensionRanges = sameOptions.flatMap(([, ranges]) => {
      const heading = `extensions ${ranges.map((range) => rangeText(range, 1, max)).join(", ")}`;
      return withOptions(heading, optionsOfRange(ranges[0]), ";");
    });
    return [
      ...this.optionLines(proto, "Message"),
      ...this.each(withOneofs(byNumber(message.fields)).map(([entry]) => entry)),
      ...this.each([...byName(messages), ...byName(enums)]),
      ...extensionRanges,
      ...this.extensions(extensions),
      ...reserved(message),
    ];
  }

  private field(field: FieldSymbol): string[] {
    const { proto } = field;
    const hasOwnJsonName = proto.jsonName !== camelCase(proto.name);
    const options = [...pseudoOptions(field, hasOwnJsonName), ...optionsOf(this.schema, proto, "Field")];
    const group = groupOf(field);
    if (!group) return withOptions(fieldHeading(field), options, ";");
    const lines = withOptions(fieldHeading(field), options, "");
    return [...lines.slice(0, -1), ...block(lines.at(-1) as string, this.body(group))];
  }

  private enumeration(type: EnumSymbol): string[] {
    const { proto } = type;
    // An open enum must start with zero, so that comes before the negative numbers.
    const rank = ({ number = 0 }): number =>
      number === 0 && type.file.proto.syntax === "proto3" ? -(2 ** 32) : number;
    const values = [...proto.value].sort((a, b) => rank(a) - rank(b) || compareText(a.name, b.name));
    return block(`enum ${proto.name}`, [
      ...this.optionLines(proto, "Enum"),
      ...values.flatMap((value) => [...commentLines(value, type), ...this.enumValue(value)]),
      ...reserved(type),
    ]);
  }

  private enumValue(value: EnumSymbol["proto"]["value"][0]): string[] {
    return withOptions(`${value.name} = ${value.number ?? 0}`, optionsOf(this.schema, value, "EnumValue"), ";");
  }

  private service({ proto, members }: ServiceSymbol): string[] {
    const methods = byName([...members.values()] as MethodSymbol[]);
    return block(`service ${proto.name}`, [...this.optionLines(proto, "Service"), ...this.each(methods)]);
  }

  private method({ proto, inputType, outputType }: MethodSymbol): string[] {
    const request = `${proto.clientStreaming ? "stream " : ""}${typeName(inputType, proto.inputType)}`;
    const response = `${proto.serverStreaming ? "stream " : ""}${typeName(outputType, proto.outputType)}`;
    const heading = `rpc ${proto.name} ( ${request} ) returns ( ${response} )`;
    const options = this.optionLines(proto, "Method");
    return options.length > 0 ? block(heading, options) : [`${heading};`];
  }

  private optionLines(proto: HasOptions, kind: OptionsOwner): string[] {
    return sortOptions(optionsOf(this.schema, proto, kind)).map((option) => `option ${option};`);
  }
}

function withOptions(heading: string, options: string[], ending: string): string[] {
  if (options.length === 0) return [heading + ending];
  const sorted = sortOptions(options);
  const inline = sorted.join(", ");
  if (sorted.length <= MAX_INLINE_OPTIONS && inline.length <= MAX_INLINE_LENGTH) {
    return [`${heading} [${inline}]${ending}`];
  }
  const lines = sorted.map((option, index) => `  ${option}${index < sorted.length - 1 ? "," : ""}`);
  return [`${heading} [`, ...lines, `]${ending}`];
}

/** By name, with the standard options before the custom ones. */
function sortOptions(options: string[]): string[] {
  const keyOf = (option: string): string => option.split(" = ")[0].replace(/^\(/, "~");
  return [...options].sort((a, b) => compareText(keyOf(a), keyOf(b)));
}

function commentLines(descriptor: object, { file }: Declaration): string[] {
  const comment = commentsOn(descriptor, file)?.leadingComments?.replace(/^\n|\n$/g, "");
  return comment ? comment.split("\n").map((line) => `// ${line.replace(/^ /, "")}`.trimEnd()) : [];
}

function reserved(type: MessageSymbol | EnumSymbol): string[] {
  return reservedLines(type, byStart(type.proto.reservedRange), [...type.proto.reservedName].sort());
}

function byName<Item extends Declaration>(entries: Item[]): Item[] {
  return [...entries].sort((a, b) => compareText(a.name, b.name));
}

function byNumber(fields: FieldSymbol[]): FieldSymbol[] {
  return [...fields].sort((a, b) => a.proto.number - b.proto.number);
}

function byStart(ranges: NumberRange[]): NumberRange[] {
  return [...ranges].sort((a, b) => a.start - b.start);
}
