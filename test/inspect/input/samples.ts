import { fromHex, toHex } from "barewire";
import { openInput } from "barewire/inspect";

export const read = async (data, options?) => (await openInput(data, options)).messages.map(toHex);
export const join = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
export const [A, B] = [fromHex("089601"), fromHex("12026869")];
export const PROTOBUF = "Content-Type: application/x-protobuf";
export const reply = (body, ...headers) =>
  join(["HTTP/1.1 200 OK", ...headers, `Content-Length: ${body.length}`, "\r\n"].join("\r\n"), body);
export const har = (...entries) => JSON.stringify({ log: { creator: {}, entries } });
export const saved = (bytes, mimeType) => ({
  content: { mimeType, encoding: "base64", text: btoa(join(bytes).toString("latin1")) },
});
export const TF_RECORD = fromHex("0700000000000000bbd79f1108960112026869b7b661af");

/** A form of test/vectors/pasted-forms.json, as it would arrive. */
export const inputOf = ({ text, bytes }) => (text === undefined ? fromHex(bytes) : `${text}\n`);
export const OUR_ERRORS = ["InspectError", "BytesError"];
