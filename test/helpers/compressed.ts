// Compressed inputs on which the platforms' own streams disagree, each with its message or its error code.
import { deflateSync, gzipSync } from "node:zlib";
import { fromHex, toHex } from "barewire";
import { wrapFrames } from "barewire/inspect";

const [first, second] = ["0801", "1002"].map((hex) => gzipSync(fromHex(hex)));
const deflated = deflateSync(fromHex("0801"));
const [zeros, garbage] = [Buffer.alloc(20_000), Buffer.from("garbage")];
const compressedFrame = (...parts) => wrapFrames(Buffer.concat(parts)).fill(1, 0, 1);

const reads = (name, parts, result, needsZlib = true) => ({
  name,
  hex: toHex(Buffer.concat(parts)),
  result,
  needsZlib,
});
const refused = (name, parts) => reads(name, parts, "invalid-input");

export const COMPRESSED = [
  reads("one gzip member", [first], "0801", false),
  reads("a deflate frame", [compressedFrame(deflated)], "0801", false),
  reads("two members", [first, second], "08011002"),
  reads("two members in a frame", [compressedFrame(first, second)], "08011002"),
  reads("zero padding", [first, zeros], "0801"),
  refused("trailing garbage", [first, garbage]),
  refused("a member after padding", [first, zeros, second]),
  refused("a member without its checksum", [first.subarray(0, -8)]),
  refused("a second member that is cut short", [first, second.subarray(0, 12)]),
  refused("a deflate frame that is cut short", [compressedFrame(deflated.subarray(0, -2))]),
  refused("two deflate streams in a frame", [compressedFrame(deflated, deflated)]),
];
