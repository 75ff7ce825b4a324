import { parseProto } from "barewire/schema";
import { sources } from "generated/inputs.js";

const schema = parseProto(sources);

export const codecFor = (name) => schema.message(name);
