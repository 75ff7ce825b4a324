import { field, message, toHex, Writer } from "barewire";
import { parseProto, toJson } from "barewire/schema";

// Declare a type in code. TypeScript infers the type of its values.
const Quote = message("Quote", { id: field(1, "int64"), pair: field(2, "string") });
const bytes = Quote.encode({ id: 20, pair: "USDRUB" });
console.log(Quote.decode(bytes)); // { id: 20n, pair: 'USDRUB' }

// Or write each field yourself, with no schema.
console.log(toHex(new Writer().int64(1, 20).string(2, "USDRUB").finish())); // 08141206555344525542

// Or parse a .proto file at run time.
const Parsed = parseProto('syntax = "proto3"; message Quote { int64 id = 1; string pair = 2; }').message("Quote");
console.log(toJson(Parsed, Parsed.decode(bytes))); // {"id":"20","pair":"USDRUB"}
