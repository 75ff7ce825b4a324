// As much of HPACK (RFC 7541) as a test server needs: it reads printable ASCII, and writes plain literals.
import { Buffer } from "node:buffer";

const STATIC_TABLE =
  `:authority :method=GET :method=POST :path=/ :path=/index.html :scheme=http :scheme=https :status=200
  :status=204 :status=206 :status=304 :status=400 :status=404 :status=500 accept-charset accept-encoding accept-language
  accept-ranges accept access-control-allow-origin age allow authorization cache-control content-disposition
  content-encoding content-language content-length content-location content-range content-type cookie date etag expect
  expires from host if-match if-modified-since if-none-match if-range if-unmodified-since last-modified link location
  max-forwards proxy-authenticate proxy-authorization range referer refresh retry-after server set-cookie
  strict-transport-security transfer-encoding user-agent vary via www-authenticate`
    .split(/\s+/)
    .map((entry) => `${entry}=`.split("=", 2));

/** The Huffman code is canonical, so the characters of each length, in order, define it. */
const CHARACTERS_BY_LENGTH = {
  5: "012aceiost",
  6: " %-./3456789=A_bdfghlmnpru",
  7: ":BCDEFGHIJKLMNOPQRSTUVWYjkqvwxyz",
  8: "&*,;XZ",
  10: '!"()?',
  11: "'+|",
  12: "#>",
  13: "\0$@[]~",
  14: "^}",
  15: "<`{",
  19: "\\",
};

/** By code, with a 1 in front to mark its length. */
const CHARACTERS = new Map();
for (let length = 1, code = 0; length <= 19; length++, code *= 2) {
  for (const character of CHARACTERS_BY_LENGTH[length] ?? "") CHARACTERS.set(2 ** length + code++, character);
}

function fromHuffman(bytes) {
  let text = "";
  let code = 1;
  for (const byte of bytes) {
    for (let bit = 7; bit >= 0; bit--) {
      code = code * 2 + ((byte >> bit) & 1);
      if (!CHARACTERS.has(code)) continue;
      text += CHARACTERS.get(code);
      code = 1;
    }
  }
  return text;
}

/** Gives the function that reads one connection's header blocks, each as an object. Repeated values are joined. */
export function headerReader() {
  // A client never names an entry that it has evicted, so none needs to be dropped.
  const added = [];
  const entry = (index) => STATIC_TABLE[index - 1] ?? added.at(STATIC_TABLE.length - index);
  return (block) => {
    let at = 0;
    const integer = (mask) => {
      let value = block[at++] & mask;
      for (let scale = 1, more = value === mask; more; scale *= 128) {
        value += (block[at] & 0x7f) * scale;
        more = block[at++] > 0x7f;
      }
      return value;
    };
    const string = () => {
      const isHuffman = block[at] > 0x7f;
      const length = integer(0x7f);
      const bytes = block.subarray(at, at + length);
      at += length;
      return isHuffman ? fromHuffman(bytes) : bytes.toString("latin1");
    };
    const literal = (mask) => {
      const index = integer(mask);
      return [index ? entry(index)[0] : string(), string()];
    };
    const headers = {};
    const keep = ([name, value]) => {
      headers[name] = name in headers ? `${headers[name]}, ${value}` : value;
    };
    while (at < block.length) {
      if (block[at] & 0x80) keep(entry(integer(0x7f)));
      else if (block[at] & 0x40) {
        added.push(literal(0x3f));
        keep(added.at(-1));
      } else if (block[at] & 0x20) integer(0x1f);
      else keep(literal(0x0f));
    }
    return headers;
  };
}

export function headerBlock(headers) {
  const literals = Object.entries(headers).flatMap(([name, value]) => [Buffer.of(0), sized(name), sized(`${value}`)]);
  return Buffer.concat(literals);
}

function sized(text) {
  const length = [Math.min(text.length, 0x7f)];
  if (text.length >= 0x7f) {
    let rest = text.length - 0x7f;
    for (; rest > 0x7f; rest >>= 7) length.push((rest & 0x7f) | 0x80);
    length.push(rest);
  }
  return Buffer.concat([Buffer.from(length), Buffer.from(text, "latin1")]);
}
