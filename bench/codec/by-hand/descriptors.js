// The fields of descriptor.proto that the workload has. The benchmark's check fails if one is missing here.
export function write(writer, set) {
  for (const file of set.file) writer.message(1, (inner) => writeFile(inner, file));
}

export function read(reader) {
  const set = { file: [] };
  while (reader.next()) if (reader.field === 1) set.file.push(readFile(reader.message()));
  return set;
}

function writeFile(writer, file) {
  if (file.name !== undefined) writer.string(1, file.name);
  if (file.package !== undefined) writer.string(2, file.package);
  for (const item of file.dependency) writer.string(3, item);
  for (const item of file.messageType) writer.message(4, (inner) => writeMessage(inner, item));
  for (const item of file.enumType) writer.message(5, (inner) => writeEnum(inner, item));
  for (const item of file.extension) writer.message(7, (inner) => writeField(inner, item));
  if (file.options !== undefined) writer.message(8, (inner) => writeFileOptions(inner, file.options));
  if (file.syntax !== undefined) writer.string(12, file.syntax);
}

function readFile(reader) {
  const file = {
    name: undefined,
    package: undefined,
    dependency: [],
    messageType: [],
    enumType: [],
    extension: [],
    options: undefined,
    syntax: undefined,
  };
  while (reader.next()) {
    if (reader.field === 1) file.name = reader.string();
    else if (reader.field === 2) file.package = reader.string();
    else if (reader.field === 3) file.dependency.push(reader.string());
    else if (reader.field === 4) file.messageType.push(readMessage(reader.message()));
    else if (reader.field === 5) file.enumType.push(readEnum(reader.message()));
    else if (reader.field === 7) file.extension.push(readField(reader.message()));
    else if (reader.field === 8) file.options = readFileOptions(reader.message());
    else if (reader.field === 12) file.syntax = reader.string();
  }
  return file;
}

function writeMessage(writer, message) {
  if (message.name !== undefined) writer.string(1, message.name);
  for (const item of message.field) writer.message(2, (inner) => writeField(inner, item));
  for (const item of message.nestedType) writer.message(3, (inner) => writeMessage(inner, item));
  for (const item of message.enumType) writer.message(4, (inner) => writeEnum(inner, item));
  for (const item of message.extensionRange) writer.message(5, (inner) => writeRange(inner, item));
  for (const item of message.extension) writer.message(6, (inner) => writeField(inner, item));
  if (message.options !== undefined) writer.message(7, (inner) => writeMessageOptions(inner, message.options));
  for (const item of message.oneofDecl) writer.message(8, (inner) => writeOneof(inner, item));
  for (const item of message.reservedRange) writer.message(9, (inner) => writeRange(inner, item));
  for (const item of message.reservedName) writer.string(10, item);
}

function readMessage(reader) {
  const message = {
    name: undefined,
    field: [],
    nestedType: [],
    enumType: [],
    extensionRange: [],
    extension: [],
    options: undefined,
    oneofDecl: [],
    reservedRange: [],
    reservedName: [],
  };
  while (reader.next()) {
    if (reader.field === 1) message.name = reader.string();
    else if (reader.field === 2) message.field.push(readField(reader.message()));
    else if (reader.field === 3) message.nestedType.push(readMessage(reader.message()));
    else if (reader.field === 4) message.enumType.push(readEnum(reader.message()));
    else if (reader.field === 5) message.extensionRange.push(readRange(reader.message()));
    else if (reader.field === 6) message.extension.push(readField(reader.message()));
    else if (reader.field === 7) message.options = readMessageOptions(reader.message());
    else if (reader.field === 8) message.oneofDecl.push(readOneof(reader.message()));
    else if (reader.field === 9) message.reservedRange.push(readRange(reader.message()));
    else if (reader.field === 10) message.reservedName.push(reader.string());
  }
  return message;
}

function writeField(writer, field) {
  if (field.name !== undefined) writer.string(1, field.name);
  if (field.extendee !== undefined) writer.string(2, field.extendee);
  if (field.number !== undefined) writer.int32(3, field.number);
  if (field.label !== undefined) writer.int32(4, field.label);
  if (field.type !== undefined) writer.int32(5, field.type);
  if (field.typeName !== undefined) writer.string(6, field.typeName);
  if (field.defaultValue !== undefined) writer.string(7, field.defaultValue);
  if (field.options !== undefined) writer.message(8, (inner) => writeFieldOptions(inner, field.options));
  if (field.oneofIndex !== undefined) writer.int32(9, field.oneofIndex);
  if (field.jsonName !== undefined) writer.string(10, field.jsonName);
}

function readField(reader) {
  const field = {
    name: undefined,
    extendee: undefined,
    number: undefined,
    label: undefined,
    type: undefined,
    typeName: undefined,
    defaultValue: undefined,
    options: undefined,
    oneofIndex: undefined,
    jsonName: undefined,
  };
  while (reader.next()) {
    if (reader.field === 1) field.name = reader.string();
    else if (reader.field === 2) field.extendee = reader.string();
    else if (reader.field === 3) field.number = reader.int32();
    else if (reader.field === 4) field.label = reader.int32();
    else if (reader.field === 5) field.type = reader.int32();
    else if (reader.field === 6) field.typeName = reader.string();
    else if (reader.field === 7) field.defaultValue = reader.string();
    else if (reader.field === 8) field.options = readFieldOptions(reader.message());
    else if (reader.field === 9) field.oneofIndex = reader.int32();
    else if (reader.field === 10) field.jsonName = reader.string();
  }
  return field;
}

function writeEnum(writer, type) {
  if (type.name !== undefined) writer.string(1, type.name);
  for (const item of type.value) writer.message(2, (inner) => writeValue(inner, item));
  if (type.options !== undefined) writer.message(3, (inner) => writeEnumOptions(inner, type.options));
}

function readEnum(reader) {
  const type = { name: undefined, value: [], options: undefined };
  while (reader.next()) {
    if (reader.field === 1) type.name = reader.string();
    else if (reader.field === 2) type.value.push(readValue(reader.message()));
    else if (reader.field === 3) type.options = readEnumOptions(reader.message());
  }
  return type;
}

function writeValue(writer, value) {
  if (value.name !== undefined) writer.string(1, value.name);
  if (value.number !== undefined) writer.int32(2, value.number);
}

function readValue(reader) {
  const value = { name: undefined, number: undefined };
  while (reader.next()) {
    if (reader.field === 1) value.name = reader.string();
    else if (reader.field === 2) value.number = reader.int32();
  }
  return value;
}

function writeOneof(writer, oneof) {
  if (oneof.name !== undefined) writer.string(1, oneof.name);
}

function readOneof(reader) {
  const oneof = { name: undefined };
  while (reader.next()) {
    if (reader.field === 1) oneof.name = reader.string();
  }
  return oneof;
}

function writeRange(writer, range) {
  if (range.start !== undefined) writer.int32(1, range.start);
  if (range.end !== undefined) writer.int32(2, range.end);
}

function readRange(reader) {
  const range = { start: undefined, end: undefined };
  while (reader.next()) {
    if (reader.field === 1) range.start = reader.int32();
    else if (reader.field === 2) range.end = reader.int32();
  }
  return range;
}

function writeFileOptions(writer, options) {
  if (options.javaPackage !== undefined) writer.string(1, options.javaPackage);
  if (options.javaOuterClassname !== undefined) writer.string(8, options.javaOuterClassname);
  if (options.optimizeFor !== undefined) writer.int32(9, options.optimizeFor);
  if (options.javaMultipleFiles !== undefined) writer.bool(10, options.javaMultipleFiles);
  if (options.goPackage !== undefined) writer.string(11, options.goPackage);
  if (options.ccEnableArenas !== undefined) writer.bool(31, options.ccEnableArenas);
  if (options.objcClassPrefix !== undefined) writer.string(36, options.objcClassPrefix);
  if (options.csharpNamespace !== undefined) writer.string(37, options.csharpNamespace);
}

function readFileOptions(reader) {
  const options = {
    javaPackage: undefined,
    javaOuterClassname: undefined,
    optimizeFor: undefined,
    javaMultipleFiles: undefined,
    goPackage: undefined,
    ccEnableArenas: undefined,
    objcClassPrefix: undefined,
    csharpNamespace: undefined,
  };
  while (reader.next()) {
    if (reader.field === 1) options.javaPackage = reader.string();
    else if (reader.field === 8) options.javaOuterClassname = reader.string();
    else if (reader.field === 9) options.optimizeFor = reader.int32();
    else if (reader.field === 10) options.javaMultipleFiles = reader.bool();
    else if (reader.field === 11) options.goPackage = reader.string();
    else if (reader.field === 31) options.ccEnableArenas = reader.bool();
    else if (reader.field === 36) options.objcClassPrefix = reader.string();
    else if (reader.field === 37) options.csharpNamespace = reader.string();
  }
  return options;
}

function writeMessageOptions(writer, options) {
  if (options.messageSetWireFormat !== undefined) writer.bool(1, options.messageSetWireFormat);
  if (options.mapEntry !== undefined) writer.bool(7, options.mapEntry);
}

function readMessageOptions(reader) {
  const options = { messageSetWireFormat: undefined, mapEntry: undefined };
  while (reader.next()) {
    if (reader.field === 1) options.messageSetWireFormat = reader.bool();
    else if (reader.field === 7) options.mapEntry = reader.bool();
  }
  return options;
}

function writeFieldOptions(writer, options) {
  if (options.ctype !== undefined) writer.int32(1, options.ctype);
  if (options.packed !== undefined) writer.bool(2, options.packed);
  if (options.deprecated !== undefined) writer.bool(3, options.deprecated);
}

function readFieldOptions(reader) {
  const options = { ctype: undefined, packed: undefined, deprecated: undefined };
  while (reader.next()) {
    if (reader.field === 1) options.ctype = reader.int32();
    else if (reader.field === 2) options.packed = reader.bool();
    else if (reader.field === 3) options.deprecated = reader.bool();
  }
  return options;
}

function writeEnumOptions(writer, options) {
  if (options.allowAlias !== undefined) writer.bool(2, options.allowAlias);
}

function readEnumOptions(reader) {
  const options = { allowAlias: undefined };
  while (reader.next()) {
    if (reader.field === 2) options.allowAlias = reader.bool();
  }
  return options;
}
