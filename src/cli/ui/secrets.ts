// A server may echo metadata in its headers, its status or its replies. This hides the command line's secrets.
import type { Metadata } from "../../grpc/metadata.ts";
import { pairsOf } from "../grpc/prepared-call.ts";
import type { Pairs } from "./protocol.ts";

const HIDDEN = "(hidden)";
/** A shorter value, such as "1" or "true", turns up in other data by chance. */
const MIN_LENGTH = 6;
/** A part of a value counts as a secret from this length, which excludes words such as "Bearer". */
const MIN_PART_LENGTH = 8;

export class Secrets {
  /** Each secret in each of its spellings, by its hex. */
  private readonly spellings = new Map<string, Buffer>();
  private longestFirst: Buffer[] = [];

  add(metadata: Metadata): void {
    for (const value of Object.values(metadata).flat()) {
      for (const spelling of spellingsOf(value)) this.spellings.set(spelling.toString("hex"), spelling);
    }
    this.longestFirst = [...this.spellings.values()].sort((one, other) => other.length - one.length);
  }

  /** Overwrites each secret with as many asterisks, so that a message still decodes. Without one, it returns `bytes`. */
  maskBytes(bytes: Uint8Array): Uint8Array {
    const view = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    let masked: Buffer | undefined;
    for (const secret of this.longestFirst) {
      if (secret.length < MIN_LENGTH) break;
      for (let at = view.indexOf(secret); at >= 0; at = view.indexOf(secret, at + secret.length)) {
        masked ??= Buffer.from(view);
        masked.fill("*", at, at + secret.length);
      }
    }
    return masked ?? bytes;
  }

  /** A short secret is hidden only where it stands as a word of its own. */
  maskText(text: string): string {
    if (this.longestFirst.length === 0) return text;
    const patterns = this.longestFirst.map((secret) => {
      const literal = secret.toString().replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
      return secret.length < MIN_LENGTH ? `(?<!\\w|\\w\\.)${literal}(?!\\w|\\.\\w)` : literal;
    });
    return text.replace(new RegExp(patterns.join("|"), "g"), HIDDEN);
  }

  maskMetadata(metadata: Metadata): Pairs {
    const mask = (value: string | Uint8Array): string | Uint8Array => {
      if (typeof value === "string") return this.maskText(value);
      return this.spellings.has(Buffer.from(value).toString("hex")) ? HIDDEN : this.maskBytes(value);
    };
    return Object.entries(metadata).flatMap(([name, values]) => pairsOf({ [this.maskName(name)]: values.map(mask) }));
  }

  private maskName(name: string): string {
    return Buffer.from(this.maskBytes(Buffer.from(name))).toString();
  }
}

/** The value and its long parts, such as a bearer token or one cookie: as they are, in base64, and as in a URL. */
function spellingsOf(value: string | Uint8Array): Buffer[] {
  const parts = typeof value === "string" ? [...value.split(/\s+/), ...value.split(/[\s;,="]+/)] : [];
  return [value, ...parts.filter((part) => part.length >= MIN_PART_LENGTH)]
    .filter((secret) => secret.length > 0)
    .flatMap((secret) => {
      const bytes = Buffer.from(secret);
      const texts = [bytes.toString("base64").replace(/=+$/, ""), bytes.toString("base64url")];
      if (typeof secret === "string") texts.push(encodeURIComponent(secret));
      return [bytes, ...texts.map((text) => Buffer.from(text))];
    });
}
