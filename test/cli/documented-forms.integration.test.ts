// Code's documentation writes ids in base58, and bytes in JSON as lists of numbers.
import { fromBase58, toBase58, toBase64, toHex } from "barewire";
import { RequestEnvelope } from "barewire/envelope";
import { verifyVectors } from "barewire/inspect";
import { fromJson } from "barewire/schema";
import { expect, test } from "vitest";
import { runJob } from "../../web/playground/worker/jobs.ts";
import { shell, shellAsync } from "../helpers/cli.ts";
import { startGrpcJs } from "../helpers/grpc-servers.ts";

const ID = "9sK9x3MC7yEMzfA5VRRcu2P72gCGGsF1htpeAMXae9bz";
const SIGNATURE = toBase58(Uint8Array.from({ length: 64 }, (_, index) => 200 - index));
const STATUS_JSON = `{"intent_id": {"value": [${fromBase58(ID)}]}}`;
const STATUS_HEX = `0a220a20${toHex(fromBase58(ID))}`;

async function paste(input, type = "") {
  const state = { input, type, format: "", message: 0, proto: "", as: {}, other: "" };
  for await (const report of runJob({ state })) if (report.kind === "bytes") return report.error ?? toHex(report.bytes);
}

test.each([
  `barewire convert ${ID}`,
  `echo ${ID} | barewire convert`,
  `printf '%s\\r\\n' ${ID} ${ID} | barewire convert`,
  `barewire explain ${ID}`,
  `echo ${ID} | barewire decode`,
  `echo ${ID} | barewire frame wrap`,
  `barewire convert ${SIGNATURE}`,
  `echo ${SIGNATURE} | barewire convert`,
  `barewire encode --type code.GetStatusRequest '{"intent_id": {"value": "${ID}"}}'`,
])("%s names --in base58", (script) => {
  expect(shell(script)).toEqual({ status: 1, stdout: "", stderr: expect.stringContaining("--in base58") });
});

test("base64 is still read, with a warning if it may be base58", () => {
  const convert = (input, flags = "") => shell(`barewire convert --out hex ${flags}`, { input });
  expect(convert(toBase64(fromBase58(ID)))).toMatchObject({
    stdout: `${toHex(fromBase58(ID))}\n`,
    stderr: expect.not.stringContaining("base58"),
  });
  expect(convert(ID, "--in base64").stdout).toBe(`${Buffer.from(ID, "base64").toString("hex")}\n`);
  const unpadded = `${"x".repeat(42)}w`;
  expect(convert(unpadded)).toMatchObject({
    stdout: `${Buffer.from(unpadded, "base64").toString("hex")}\n`,
    stderr: expect.stringContaining("--in base58"),
  });
});

test.each([
  ["encode --type code.GetStatusRequest", STATUS_JSON, STATUS_HEX],
  ["encode --type code.Response", '{"result": "OK",\n"body": [ 8, 1 ], // 0801\n"message": "//"}', "120208011a022f2f"],
  ["code send --dry-run", '{"service": "A", "method": "b", "body": [1, 2, 3, 4]}', "1201411a0162220401020304"],
  ["code send --dry-run --method MicroPayment.getStatus", STATUS_JSON, `2224${STATUS_HEX}`],
])("%s takes lists as bytes, piped and as an argument", (command, input, hex) => {
  expect(shell(`barewire ${command} --out hex`, { input }).stdout).toContain(`${hex}\n`);
  expect(shell(`barewire ${command} --out hex '${input}'`).stdout).toContain(`${hex}\n`);
});

test("call takes lists as bytes", async () => {
  const { address } = await startGrpcJs();
  const { stdout } = await shellAsync(
    `barewire call -plaintext -d '{"padding": [1, 2, 3]}' ${address} test.v1.Echo/Say`,
  );
  expect(JSON.parse(stdout)).toEqual({ padding: "AQID" });
});

test("vector files take lists as bytes", () => {
  const vector = { name: "status", hex: STATUS_HEX, type: "code.GetStatusRequest", value: JSON.parse(STATUS_JSON) };
  expect(verifyVectors({ version: 1, vectors: [vector] })).toEqual([{ name: "status", ok: true, problems: [] }]);
});

test("the playground takes JSON for a type, and does not guess at base58", async () => {
  expect(await paste(STATUS_JSON, "code.GetStatusRequest")).toBe(STATUS_HEX);
  expect(await paste(STATUS_JSON)).toContain("choose its type");
  expect(await paste(ID)).toContain("choose base58");
});

test("fromJson takes lists as bytes only when asked", () => {
  expect(() => fromJson(RequestEnvelope, '{"body": [1]}')).toThrow("expected a string of base64");
  expect(toHex(fromJson(RequestEnvelope, '{"body": [0, 1e1, 255]}', { byteArrays: true }).body)).toBe("000aff");
});

test.each(["256", "-1", "1.5", "1.0000000000000000001", '"1"', "null", "true", "[1]", "NaN"])(
  "%s is no byte",
  (item) => {
    expect(() => fromJson(RequestEnvelope, `{"body": [1, ${item}]}`, { byteArrays: true })).toThrow(
      "expected an integer from 0 to 255 at index 1",
    );
  },
);
