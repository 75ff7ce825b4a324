import { parseProto } from "barewire/schema";

const text = 'import "rules.proto"; message A { optional int32 a = 1 [(rules.min) = 1]; }';
const missing = [];
parseProto(text, { onMissingImport: (name) => missing.push(name) });
console.log(missing); // [ 'rules.proto' ]
