import { field, message } from "barewire";
import { fromJson, fromText, toJson, toText } from "barewire/schema";

const Quote = message("Quote", { id: field(1, "int64"), pairName: field(2, "string") });
console.log(toJson(Quote, { id: 20, pairName: "USDRUB" })); // {"id":"20","pairName":"USDRUB"}
console.log(fromJson(Quote, '{"id": 9007199254740993}')); // { id: 9007199254740993n, pairName: '' }
console.log(toText(Quote, { pairName: "USDRUB" }).trim()); // pair_name: "USDRUB"
console.log(fromText(Quote, "id: 0x14 # a comment")); // { id: 20n, pairName: '' }
