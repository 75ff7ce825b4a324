import assert from "node:assert/strict";
import { parseProto } from "barewire/schema";

assert.throws(() => parseProto('syntax = "proto3";\nmessage Log { google.protobuf.Timestamp at = 1; }'), {
  code: "unknown-symbol",
  message: /^schema.proto:2:15: .* add import "google\/protobuf\/timestamp.proto";$/,
});
