import zlib, { brotliCompressSync, deflateSync, gzipSync } from "node:zlib";
import { fromHex, toHex, Writer } from "barewire";
import { openInput, wrapFrames } from "barewire/inspect";
import { expect, test } from "vitest";
import { A, B, har, join, PROTOBUF, read, reply, saved, TF_RECORD } from "./samples.ts";

test.each([
  ["gzip", reply(gzipSync(A), PROTOBUF, "Content-Encoding: gzip")],
  ["deflate", reply(deflateSync(A), PROTOBUF, "Content-Encoding: deflate")],
  ["two encodings", reply(brotliCompressSync(gzipSync(A)), PROTOBUF, "Content-Encoding: gzip, br")],
  ["gRPC-Web text", reply(join(wrapFrames(A)).toString("base64"), "Content-Type: application/grpc-web-text")],
  ["no type", reply(A)],
  ["HTTP/2, from curl -i", join(`HTTP/2 200 \r\n${PROTOBUF}\r\n\r\n`, A)],
  ["chunks that curl undid", join("HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n", A)],
  ["gzip that curl undid", join("HTTP/1.1 200 OK\r\nContent-Encoding: gzip\r\nContent-Length: 23\r\n\r\n", A)],
  ["a redirect", join("HTTP/1.1 302 Found\r\nContent-Length: 9\r\n\r\n", reply(A))],
  ["a request before it", join("GET / HTTP/1.1\r\nHost: a\r\n\r\n", reply(A))],
])("an HTTP reply with %s", async (_, capture) => {
  expect(await read(capture)).toEqual(["089601"]);
  expect(await read(toHex(capture))).toEqual(["089601"]);
});

test("several bodies are several messages, and the others are counted", async () => {
  const capture = join(
    reply(A, PROTOBUF),
    reply("{}", "Content-Type: application/json"),
    reply("", PROTOBUF),
    reply(B),
  );
  expect(await read(capture)).toEqual(["089601", "", "12026869"]);
  expect((await openInput(capture)).detected).toContain("skipping 1 of the bodies (application/json)");
  const postData = { mimeType: "application/x-protobuf", text: "\b\x96\x01" };
  const file = har(
    { request: { postData }, response: saved(wrapFrames(B), "application/grpc-web+proto") },
    { response: saved(A, "image/png") },
  );
  expect(await read(file)).toEqual(["089601", "12026869"]);
});

test.each([
  [reply("<p>", "Content-Type: text/html"), "no protobuf body (it has: text/html)"],
  [reply(A, PROTOBUF).subarray(0, -1), "expected 3 bytes, found 2"],
  [reply(A, "Content-Encoding: compress"), 'the content encoding "compress"'],
  [reply(gzipSync(A).subarray(0, 15), "Content-Encoding: gzip"), "the gzip data is broken"],
  [har({ request: { postData: { mimeType: "application/protobuf", text: "\b\ufffd\x01" } } }), "not saved whole"],
  [har({ response: saved(A, "application/protobuf") }).slice(0, -9), "the JSON is broken"],
  [join(TF_RECORD, TF_RECORD).fill(9, 36, 37), "offset 23: a TFRecord"],
  [gzipSync('{"id":20}'), "the gzip holds JSON text"],
  [fromHex("fd377a585a000004"), "this is xz"],
  [join("BZh91AY&SY"), "this is bzip2"],
])("refusal %#", async (input, cause) => {
  await expect(read(input)).rejects.toThrow(cause);
});

test.each([
  ["an empty frame marked as compressed", "0100000000", [""]],
  ["a Confluent record of a nested type", "0000000007040200089601", ["089601"]],
  ["a Confluent record whose id is its length", "000000000400089601", ["089601"]],
  ["snappy with an overlapping copy", "0c0408011902", ["080108010801080108010801"]],
  ["brotli", toHex(brotliCompressSync(A)), ["089601"]],
  ["a message that begins as zlib does", "789c01", ["789c01"]],
])("reads %s", async (_, hex, messages) => {
  expect(await read(fromHex(hex))).toEqual(messages);
});

test("zstd of several frames is opened where the platform has it, and named elsewhere", async () => {
  const file = fromHex("28b52ffd2003190000089601".repeat(2));
  if ("createZstdDecompress" in zlib) {
    expect(await read(file)).toEqual(["089601089601"]);
    await expect(read(file, { maxBytes: 5 })).rejects.toMatchObject({ code: "too-large" });
    await expect(read(file.subarray(0, -1))).rejects.toThrow("cut short");
  } else await expect(read(file)).rejects.toThrow("this is zstd");
});

const large = new Writer().bytes(1, new Uint8Array(600)).finish();

test.each([
  ["zlib", deflateSync(join(large, large))],
  ["brotli", brotliCompressSync(join(large, large))],
  ["snappy", fromHex(`820a040801${"fe0200".repeat(20)}`)],
  ["HTTP bodies", join(...Array(2).fill(reply(brotliCompressSync(large), "Content-Encoding: br")))],
  ["HAR bodies", har(...Array(2).fill({ response: saved(gzipSync(large), "") }))],
])("the size limit holds for %s", async (_, input) => {
  expect((await read(input)).join("").length).toBeGreaterThan(2000);
  await expect(read(input, { maxBytes: 1000 })).rejects.toMatchObject({ code: "too-large" });
});

test.each([
  ["0000000a0a06666f726d61741003", "uint32be", ["0a06666f726d61741003"]],
  ["0a0000000a06666f726d61741003", "uint32le", ["0a06666f726d61741003"]],
  ["0000000000000003089601", "uint32be", ["", "089601"]],
  ["0300000008960100000000020000001003", "uint32le", ["089601", "", "1003"]],
  ["00000000", "uint32be", [""]],
])("%s has four-byte lengths", async (hex, format, expected) => {
  for (const options of [{}, { format }]) {
    const { messages, detected } = await openInput(fromHex(hex), options);
    expect([messages.map((message) => toHex(message)), detected.at(-1)]).toEqual([expected, `${format} stream`]);
  }
});
