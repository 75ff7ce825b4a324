// Repairs the descriptors that protobufjs makes, which are the ones that grpc-js sends by reflection.
import { entryNameOf, type MessageProto } from "./descriptor.ts";
import type { Symbols } from "./link/declare.ts";

/** A valid descriptor is left as it is. */
export function repairMessage(message: MessageProto): void {
  renameMapEntries(message);
  // protobufjs makes a range's end inclusive. That can be detected only in a range of one number.
  for (const range of [...message.reservedRange, ...message.extensionRange]) {
    if (range.end === range.start) range.end++;
  }
  message.nestedType.forEach(repairMessage);
}

/** The entry type of a map `tags` is named "Tags", which can hide a message of that name. protoc wants "TagsEntry". */
function renameMapEntries({ field: fields, nestedType }: MessageProto): void {
  const entries = new Map(nestedType.filter(({ options }) => options?.mapEntry).map((type) => [type.name, type]));
  for (const field of fields) {
    // Names are not checked until linking, so any may be missing.
    const { name = "", typeName = "" } = field;
    const entry = entries.get(typeName);
    if (entry && typeName.toLowerCase() === name.toLowerCase()) entry.name = field.typeName = entryNameOf(name);
  }
}

/** protobufjs also lists an extension as a field ".pkg.extension" of the extended message. Call this after linking. */
export function dropCopiesOfExtensions(symbols: Symbols): void {
  const copies = new Set<object>();
  for (const symbol of symbols.declarations) {
    if (symbol.kind !== "message" || symbol.extensions.length === 0) continue;
    for (const { name } of symbol.extensions) {
      const copy = symbol.members.get(`.${name}`);
      if (copy?.kind === "field") copies.add(copy.proto);
    }
    symbol.fields = symbol.fields.filter(({ proto }) => !copies.has(proto));
    symbol.proto.field = symbol.proto.field.filter((proto) => !copies.has(proto));
  }
  symbols.declarations = symbols.declarations.filter(({ proto }) => !copies.has(proto));
}
