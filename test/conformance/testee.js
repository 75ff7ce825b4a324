#!/usr/bin/env node
// Answers the official runner through the built package's public API. Requests and responses come and go on the
// standard streams, each after its length in four bytes.
import { readdirSync, readFileSync, readSync, writeSync } from "node:fs";
import { join } from "node:path";
import { WireError } from "barewire";
import { compile } from "barewire/compile";
import { fromJson, fromText, parseProto, SchemaError, toJson, toText } from "barewire/schema";
import { CONFORMANCE_PROTOS } from "../helpers/conformance.js";

const { ENGINE, GENERATED } = process.env;
const filesIn = (folder, ending) => readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(ending));

const schema = parseProto(
  Object.fromEntries(
    filesIn(CONFORMANCE_PROTOS, ".proto").map((name) => [name, readFileSync(join(CONFORMANCE_PROTOS, name), "utf8")]),
  ),
);

const modules = GENERATED
  ? await Promise.all(filesIn(GENERATED, ".js").map((name) => import(join(GENERATED, name))))
  : [];
const precompiled = modules.flatMap(Object.values).filter((exported) => exported.compiled);
/** A generated codec has no schema in which to look up the contents of an `Any`. */
const types = GENERATED ? precompiled : undefined;

const ENGINES = {
  table: (name) => schema.message(name),
  compiled: (name) => compile(schema.message(name)),
  precompiled: (name) => precompiled.find((codec) => codec.name === name),
};

const codecs = new Map();
function codecOf(name) {
  if (!codecs.has(name)) {
    const codec = ENGINES[ENGINE](name);
    if (ENGINE !== "table" && !codec?.compiled) throw new Error(`no code was generated for ${name}`);
    codecs.set(name, codec);
  }
  return codecs.get(name);
}

const [Request, Response] = ["conformance.ConformanceRequest", "conformance.ConformanceResponse"].map(codecOf);
const formats = schema.enumeration("WireFormat").values;
const { JSON_IGNORE_UNKNOWN_PARSING_TEST } = schema.enumeration("TestCategory").values;

function answer({ messageType, payload, requestedOutputFormat, testCategory, printUnknownFields }) {
  const Type = codecOf(messageType);
  const ignoreUnknownFields = testCategory === JSON_IGNORE_UNKNOWN_PARSING_TEST;
  const read = {
    protobufPayload: (bytes) => Type.decode(bytes),
    jsonPayload: (text) => fromJson(Type, text, { ignoreUnknownFields, types }),
    textPayload: (text) => fromText(Type, text, { types }),
  };
  const write = {
    [formats.PROTOBUF]: (value) => ({ case: "protobufPayload", value: Type.encode(value) }),
    [formats.JSON]: (value) => ({ case: "jsonPayload", value: toJson(Type, value, { types }) }),
    [formats.TEXT_FORMAT]: (value) => ({
      case: "textPayload",
      value: toText(Type, value, { unknownFields: printUnknownFields }),
    }),
  };
  let failure = "parseError";
  try {
    const value = read[payload.case](payload.value);
    failure = "serializeError";
    return write[requestedOutputFormat](value);
  } catch (error) {
    // Only our own errors count as refusals.
    const isOwn = error instanceof WireError || error instanceof SchemaError;
    return { case: isOwn ? failure : "runtimeError", value: `${error}` };
  }
}

function readExactly(size) {
  const bytes = Buffer.alloc(size);
  for (let offset = 0; offset < size; ) {
    const count = readSync(0, bytes, offset, size - offset);
    if (count === 0) return undefined;
    offset += count;
  }
  return bytes;
}

for (let header = readExactly(4); header; header = readExactly(4)) {
  const body = Response.encode({ result: answer(Request.decode(readExactly(header.readUInt32LE()))) });
  header.writeUInt32LE(body.length);
  const reply = Buffer.concat([header, body]);
  for (let offset = 0; offset < reply.length; ) offset += writeSync(1, reply, offset);
}
