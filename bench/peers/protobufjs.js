import { requireFrom } from "../../test/helpers/install.js";

// A plain import could find the older protobufjs that grpc-js brings.
export const protobuf = requireFrom("bench/peers", "protobufjs");
