import { field, map, message } from "barewire";
import { fromJsonValue, toJsonValue } from "barewire/schema";

const Stock = message("Stock", { id: field(1, "int64"), counts: map(2, "string", "int32") });
const stock = fromJsonValue(Stock, { id: "9007199254740993", counts: { red: 2 } });
console.log(JSON.stringify({ stock: toJsonValue(Stock, stock) })); // {"stock":{"id":"9007199254740993","counts":{"red":2}}}
