// Needs Debian's python3-protobuf, which only the system's own Python sees.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folder, shell } from "../cli/run.ts";
import { documented, failures, made, SHOP, types } from "../inspect/vectors/testees.ts";

const PYTHON = "/usr/bin/python3";
const write = (name, data) => writeFileSync(join(folder, name), data);

// A process for each is slow, so this leaves out the plainest numbers and the map's keys.
const vectors = made.vectors.filter(
  ({ name }) => !/: -?\d+$|the key is|^(sizes|counts|card.number): (the m|2\^)/.test(name) || name.endsWith("-0"),
);

test("the manual's Python testee passes, but for its real differences", () => {
  execFileSync(PYTHON, ["-c", "import google.protobuf"]);
  // What today's protoc generates needs a newer library than Debian's, so this stands in for it.
  write("shop.binpb", types.toDescriptorSet());
  write(
    "shop_pb2.py",
    `from google.protobuf import descriptor_pb2, descriptor_pool
from google.protobuf.internal import builder
file = descriptor_pb2.FileDescriptorSet.FromString(open("shop.binpb", "rb").read()).file[0]
DESCRIPTOR = descriptor_pool.Default().AddSerializedFile(file.SerializeToString())
builder.BuildTopDescriptorsAndMessages(DESCRIPTOR, "shop_pb2", globals())
`,
  );
  write("shop.proto", SHOP);
  write("testee.py", documented("python"));
  write("vectors.json", JSON.stringify({ ...made, vectors }));
  const { stdout } = shell(`barewire verify vectors.json --proto shop.proto --json --against "${PYTHON} testee.py"`);
  const { results } = JSON.parse(stdout);
  expect(results).toHaveLength(vectors.length);
  // Version 4.21 only warns when a tag ends the message early.
  expect(failures(results)).toEqual({
    "field number 0": "accepted",
    "the end of a group that never began": "accepted",
  });
});
