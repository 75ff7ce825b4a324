import { packAny, parseProto, toJson, unpackAny } from "barewire/schema";

const schema = parseProto(`syntax = "proto3"; import "google/protobuf/any.proto";
  message Event { google.protobuf.Any detail = 1; }
  message Refund { uint32 cents = 1; }`);
const Refund = schema.message("Refund");
const detail = packAny(Refund, { cents: 250 });

console.log(toJson(schema.message("Event"), { detail })); // {"detail":{"@type":"type.googleapis.com/Refund","cents":250}}
console.log(unpackAny(Refund, detail)); // { cents: 250 }
