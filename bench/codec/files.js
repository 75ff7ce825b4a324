export const PROTO_FILES = ["workloads.proto", "tile.proto", "descriptor.proto"];
