import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { folder, shell } from "../helpers/cli.ts";

writeFileSync(
  join(folder, "row.proto"),
  `syntax = "proto3";
  import "google/protobuf/any.proto";
  import "google/protobuf/duration.proto";
  enum Side { BUY = 0; SELL = 1; }
  message Row { int32 row_id = 1; string name = 2; Side side = 3; google.protobuf.Any extra = 4; }`,
);
writeFileSync(join(folder, "clash.proto"), "message M { optional int32 user_id = 1; optional int32 userId = 2; }");

const hexOf = (text) => Buffer.from(text).toString("hex");
const sized = (hex, digits = 2) => (hex.length / 2).toString(16).padStart(digits, "0") + hex;
const STREAMS = {
  delimited: (messages) => `${messages.map((hex) => sized(hex)).join("")}\n`,
  grpc: (messages) => `${messages.map((hex) => sized(hex, 10)).join("")}\n`,
  lines: (messages) => messages.map((hex) => `${hex}\n`).join(""),
};
const LOOKS_LIKE_A_CUT = `12${sized(hexOf('"}\n# message 2\n{ // \\'))}`;
const SEVERAL = ["", "0801", LOOKS_LIKE_A_CUT, "", "0802", ""];

describe.each(["", "--format protoscope", "--json", "--proto row.proto", "--proto row.proto --json"])(
  "decode | encode %s",
  (flags) => {
    const through = (kind, input, more) =>
      shell(`barewire decode --in ${kind} ${flags} | barewire encode ${flags} ${more} --out hex`, { input });

    test("writes several messages as a delimited stream, and says so", () => {
      const { stdout, stderr } = through("grpc", STREAMS.grpc(SEVERAL), "");
      expect(stdout).toBe(STREAMS.delimited(SEVERAL));
      expect(stderr).toContain("6 messages as a delimited stream");
    });

    test.each([
      ["lines", SEVERAL],
      ["grpc", ["0801"]],
      ["delimited", [""]],
      ["lines", []],
    ])("gives back %s of %j", (kind, messages) => {
      const input = STREAMS[kind](messages);
      expect(through(kind, input, `--stream ${kind}`)).toMatchObject({ status: 0, stdout: input });
    });
  },
);

test.each([
  ["printf 'CAESA1VTRA==\\nCAISA0VVUg==\\n' | barewire convert --out hex", "08011203555344\n08021203455552\n"],
  ["printf '0801\\n0802\\n' | barewire convert | barewire convert --in binary --out hex", "020801020802\n"],
  ["printf '0801\\n0802\\n' | barewire frame wrap --out hex", "0000000002080100000000020802\n"],
  ["printf '0801\\n0802\\n' | barewire decode --proto row.proto --json --indent 0", '{"rowId":1}\n{"rowId":2}\n'],
  ["printf '# A note.\\n# message 1\\n1: 1\\n# message 3\\n1: 3' | barewire encode --out hex", "020801020803\n"],
  ["printf '1: 1\\n# message 2\\n1: 2' | barewire encode --out hex", "020801020802\n"],
  [`barewire encode --proto row.proto --type Duration --json '"1s" "2s"' --out hex`, "020801020802\n"],
  [`printf '// "{\\n{"rowId": 1} // }\\n{}' | barewire encode --proto row.proto --out hex`, "02080100\n"],
  [
    "barewire decode --proto row.proto --json --indent 0 --proto-names --enum-numbers --emit-defaults 1801",
    '{"row_id":0,"name":"","side":1}\n',
  ],
  [`barewire encode --proto row.proto --allow-unknown-fields '{"rowId": 1, "x": 2}' --out hex`, "0801\n"],
  [
    "barewire decode --proto clash.proto --json --proto-names 08071008 | barewire encode --proto clash.proto --proto-names --out hex",
    "08071008\n",
  ],
])("%s", (script, stdout) => {
  const result = shell(script);
  expect(result, result.stderr).toMatchObject({ status: 0, stdout });
});

test("lines that may be one message are joined with a warning", () => {
  const { stdout, stderr } = shell("barewire decode", { input: "08 01\n10 02\n" });
  expect(stdout).toBe("1: 1\n2: 2\n");
  expect(stderr).toMatch(/warning: .*--in lines/);
});

const NO_TYPE = /the Any holds Gone, which is not in the schema; .* --proto or --protoset\n$/;

test.each([
  ["printf '0801\\n0802\\n' | barewire edit set 1 5", 1, /holds 2 messages/],
  ["printf '0801\\n0802\\n' | barewire diff - 0802", 1, /holds 2 messages/],
  ["printf '0801\\n08\\n' | barewire decode --in lines", 1, /barewire: message 2: /],
  ["printf '# message 1\\n1: 1\\n# message 2\\n1: ?' | barewire encode", 1, /message 2: line 4, column 4: /],
  [`barewire encode --proto row.proto '{} {"rowId" 1}'`, 1, /message 2: line 1, column 13: /],
  [`barewire encode --proto row.proto '{}, {}'`, 1, /message 2: line 1, column 3: /],
  ["barewire encode '1: 1' --stream lines --out binary", 2, /needs a form of text/],
  ["barewire decode --json --format raw 0801", 2, /choose one/],
  ["barewire decode --proto-names 0801", 2, /needs --json and a type/],
  ["barewire decode --proto clash.proto --json 0807", 1, /could mean .*; use --proto-names\n$/],
  [`barewire encode --proto clash.proto '{"userId": 1}'`, 1, /could mean .*schema; use --proto-names\n$/],
  [`barewire decode --proto row.proto --json 22080a06${hexOf("x/Gone")}`, 1, NO_TYPE],
  [`barewire encode --proto row.proto '{"extra": {"@type": "x/Gone"}}'`, 1, NO_TYPE],
  [`barewire encode --proto row.proto 'extra { [x/Gone] {} }'`, 1, NO_TYPE],
])("%s is refused", (script, status, problem) => {
  expect(shell(script)).toMatchObject({ status, stderr: expect.stringMatching(problem) });
});
