// testee.mjs
import { readFileSync } from "node:fs";
import { createFileRegistry, fromBinary, toBinary } from "@bufbuild/protobuf";
import { FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";

// From: protoc --include_imports -o shop.binpb shop.proto
const registry = createFileRegistry(fromBinary(FileDescriptorSetSchema, readFileSync("shop.binpb")));
const type = registry.getMessage(process.env.BAREWIRE_TYPE);
process.stdout.write(toBinary(type, fromBinary(type, readFileSync(0))));
