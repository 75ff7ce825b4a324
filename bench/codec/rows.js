// A library runs all workloads in one process, so its call sites see many types, as in a real program.
import { workloads } from "generated/inputs.js";
import { checkOutputs } from "./check.js";

/** Keeps each result alive, so that the engine cannot drop the work. */
const sink = { result: undefined };

function repeat(operation, argument) {
  return (count) => {
    for (let call = 0; call < count; call++) sink.result = operation(argument);
  };
}

/** A decoded string may be a slice of a larger one, or a chain of pieces. One that a program makes is mostly flat. */
function withOwnStrings(value) {
  if (typeof value === "string") return JSON.parse(JSON.stringify(value));
  if (typeof value === "object") for (const key of Object.keys(value)) value[key] = withOwnStrings(value[key]);
  return value;
}

export function rowsFor(codecFor) {
  const rows = {};
  for (const [name, { bytes, json }] of Object.entries(workloads)) {
    const codec = codecFor(name);
    const input = codec.prepareInput?.(bytes) ?? bytes;
    checkOutputs(name, codec, input, JSON.parse(json));
    const title = name.replace("FileDescriptorSet", "Descriptors");
    // What a library decodes is the value in its own preferred form, so that is what it gets to encode.
    rows[`${title} encode`] = repeat(codec.encode, codec.decode(input));
    rows[`${title} decode`] = repeat(codec.decode, input);
    if (name === "Orders")
      rows["Orders encode, own strings"] = repeat(codec.encode, withOwnStrings(codec.decode(input)));
  }
  return rows;
}
