// The headers that storage and queues put before a message.
import { isMessage } from "../../wire/scan.ts";
import { varintEnd } from "../../wire/varint.ts";
import { invalidInput } from "../error.ts";

/**
 * Confluent's header is a zero, a schema id in four bytes, and the path to the message's type, as a count and indexes
 * in zigzag. A count up to 3 is no valid tag, which tells the record from a gRPC frame.
 */
export function openConfluent(bytes: Uint8Array): { message: Uint8Array; schemaId: number } | undefined {
  if (bytes[0] !== 0 || bytes[1] !== 0 || ![0, 2, 4, 6].includes(bytes[5])) return undefined;
  const schemaId = (bytes[2] << 16) | (bytes[3] << 8) | bytes[4];
  let start = 6;
  for (let left = bytes[5] / 2; left > 0 && start >= 0; left--) {
    // An odd number is a negative index.
    start = bytes[start] & 1 ? -1 : varintEnd(bytes, start, bytes.length);
  }
  if (schemaId === 0 || start < 0 || !isMessage(bytes, start)) return undefined;
  return { message: bytes.subarray(start), schemaId };
}

const LENGTH_BYTES = 8;
const CHECKSUM_BYTES = 4;

/** Each record is a 64-bit length and the data, both followed by a checksum. Undefined if the first checksum fails. */
export function splitTfRecords(bytes: Uint8Array): Uint8Array[] | undefined {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const isSound = (start: number, end: number): boolean =>
    end + CHECKSUM_BYTES <= bytes.length && view.getUint32(end, true) === maskedCrc(bytes.subarray(start, end));
  if (!isSound(0, LENGTH_BYTES)) return undefined;
  const records: Uint8Array[] = [];
  for (let offset = 0; offset < bytes.length; ) {
    const start = offset + LENGTH_BYTES + CHECKSUM_BYTES;
    const end = isSound(offset, offset + LENGTH_BYTES) ? start + Number(view.getBigUint64(offset, true)) : -1;
    if (end < 0 || !isSound(start, end)) {
      throw invalidInput(`offset ${offset}: a TFRecord is cut short, or fails its checksum`);
    }
    records.push(bytes.subarray(start, end));
    offset = end + CHECKSUM_BYTES;
  }
  return records;
}

const CRC32C_TABLE = /* @__PURE__ */ Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0x82f63b78 : 0);
  return crc;
});

/** CRC-32C, rotated and offset as TensorFlow stores it. */
function maskedCrc(bytes: Uint8Array): number {
  let crc = -1;
  for (let index = 0; index < bytes.length; index++) crc = CRC32C_TABLE[(crc ^ bytes[index]) & 255] ^ (crc >>> 8);
  return (((~crc >>> 15) | (~crc << 17)) + 0xa282ead8) >>> 0;
}
