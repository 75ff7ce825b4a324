// Services as `grpc_cli ls -l` prints them, and messages as `grpc_cli type` does, which is C++'s `DebugString`.

import type { HasOptions, OptionsOwner } from "../../../schema/descriptor.ts";
import type {
  EnumSymbol,
  FieldSymbol,
  MessageSymbol,
  MethodSymbol,
  ServiceSymbol,
} from "../../../schema/link/symbols.ts";
import { runs, textOf } from "../../../schema/print/lines.ts";
import type { Schema } from "../../../schema/schema.ts";
import { camelCase } from "../../../support/camel-case.ts";
import type { TargetServer } from "../../grpc/server.ts";
import { optionsOf } from "../grpc-shared/options.ts";
import {
  block,
  fieldHeading,
  groupOf,
  nestedIn,
  pseudoOptions,
  rangeText,
  reservedLines,
  typeName,
  withOneofs,
} from "../grpc-shared/proto-text.ts";

export function describeService({ proto, file, parent, members }: ServiceSymbol): string {
  const heading = textOf([
    ...(proto.options?.deprecated ? ["DEPRECATED"] : []),
    `filename: ${file.proto.name}`,
    ...(parent.name ? [`package: ${parent.name};`] : []),
    `service ${proto.name} {`,
  ]);
  return `${heading}${([...members.values()] as MethodSymbol[]).map(describeMethod).join("")}}\n\n`;
}

/** grpc_cli prints " DEPRECATED" after the method's line break, and so does this. */
export function describeMethod({ proto, inputType, outputType }: MethodSymbol): string {
  const request = `${proto.clientStreaming ? "stream " : ""}${inputType?.name ?? proto.inputType}`;
  const response = `${proto.serverStreaming ? "stream " : ""}${outputType?.name ?? proto.outputType}`;
  return (
    textOf([`  rpc ${proto.name}(${request}) returns (${response}) {}`]) +
    (proto.options?.deprecated ? " DEPRECATED" : "")
  );
}

export class MessagePrinter {
  constructor(
    private readonly schema: Schema,
    private readonly server: TargetServer,
  ) {}

  message(message: MessageSymbol): string[] {
    return block(`message ${message.proto.name}`, this.body(message));
  }

  private body(message: MessageSymbol): string[] {
    const { proto } = message;
    const { messages, enums, extensions } = nestedIn(message);
    return [
      ...this.optionLines(proto, "Message"),
      ...messages.flatMap((nested) => this.message(nested)),
      ...enums.flatMap((nested) => this.enumeration(nested)),
      ...withOneofs(message.fields).flatMap(([entry, fields]) => {
        if (entry.kind !== "oneof") return this.fields(fields);
        return block(`oneof ${entry.proto.name}`, [...this.optionLines(entry.proto, "Oneof"), ...this.fields(fields)]);
      }),
      ...proto.extensionRange.map(
        (range) => `extensions ${rangeText(range, 1)}${this.brackets(range, "ExtensionRange")};`,
      ),
      ...runs(extensions, (field) => typeName(field.extendee, field.proto.extendee)).flatMap(([extendee, fields]) =>
        block(`extend ${extendee}`, this.fields(fields)),
      ),
      ...reservedLines(message, proto.reservedRange, proto.reservedName),
    ];
  }

  private fields(fields: FieldSymbol[]): string[] {
    return fields.flatMap((field) => {
      const { name, proto } = field;
      const showsJsonName = this.server.hasJsonName(name) ?? proto.jsonName !== camelCase(proto.name);
      const heading = fieldHeading(field) + this.brackets(proto, "Field", pseudoOptions(field, showsJsonName));
      const group = groupOf(field);
      return group ? block(heading, this.body(group)) : [`${heading};`];
    });
  }

  private enumeration(type: EnumSymbol): string[] {
    const { proto } = type;
    return block(`enum ${proto.name}`, [
      ...this.optionLines(proto, "Enum"),
      ...proto.value.map((value) => `${value.name} = ${value.number ?? 0}${this.brackets(value, "EnumValue")};`),
      ...reservedLines(type, proto.reservedRange, proto.reservedName),
    ]);
  }

  private optionLines(proto: HasOptions, kind: OptionsOwner): string[] {
    return optionsOf(this.schema, proto, kind).map((option) => `option ${option};`);
  }

  private brackets(proto: HasOptions, kind: OptionsOwner, first: string[] = []): string {
    const options = [...first, ...optionsOf(this.schema, proto, kind)];
    return options.length > 0 ? ` [${options.join(", ")}]` : "";
  }
}
