import { type Snippet, snippetOf, writeSnippet } from "../../bytes/fast/snippet.ts";
import { CHUNK_BYTES, TextBuffer } from "../../bytes/text-buffer.ts";
import { withoutLoneSurrogates } from "../../bytes/utf8.ts";
import { printable } from "../../support/printable.ts";
import { Code } from "../../syntax/scan-json.ts";

/** The longest string that is quicker to copy than to set aside. */
const SHORT_LENGTH = 32;
/** Matches what JSON or `printable` escapes, and surrogates. It lists the others, as a `\p` class would be slower. */
const NEEDS_CARE = /[^ !#-[\]-~\xa0-\u061b\u061d-\u200d\u2010-\u2027\u202f-\u2065\u206a-\ud7ff\ue000-\uffff]/g;

/** A key or an enum's name: a snippet that includes the quotes, or the string itself if it may need escapes. */
export type PreparedName = Snippet | string;

export function prepareName(name: string): PreparedName {
  return /^[\w.[\]]*$/.test(name) ? snippetOf(`"${name}"`) : name;
}

/**
 * A `TextBuffer` that can write JSON strings. It holds only ASCII, because one other character makes all of it slower
 * to decode. Long strings and those with other characters are set aside, and `takeText` puts them in their places.
 * Without that, `toJson` takes 1.5 times as long on the benchmark's orders, and 1.1 to 1.2 times on its other lists.
 */
export class JsonStringBuffer extends TextBuffer {
  /** The strings that are set aside, their offsets in the buffer, and their total length. */
  private strings: string[] = [];
  private places: number[] = [];
  private lengthAside = 0;

  override get isFull(): boolean {
    return this.length + this.lengthAside >= CHUNK_BYTES;
  }

  writeName(name: PreparedName): void {
    if (typeof name === "string") this.writeString(name);
    else writeSnippet(this, name);
  }

  /** Writes a string in quotes, with its escapes. */
  writeString(value: string): void {
    if (value.length > SHORT_LENGTH || !this.tryCopy(value)) this.setAside(value);
  }

  override takeText(): string {
    const { places, strings } = this;
    const ascii = super.takeText();
    if (places.length === 0) return ascii;
    this.places = [];
    this.strings = [];
    this.lengthAside = 0;
    let text = "";
    let start = 0;
    for (let index = 0; index < places.length; start = places[index++]) {
      text += ascii.slice(start, places[index]) + strings[index];
    }
    return text + ascii.slice(start);
  }

  private setAside(value: string): void {
    this.writeCharacter('"');
    this.places.push(this.length);
    this.writeCharacter('"');
    this.strings.push(isPlain(value) ? value : printable(JSON.stringify(withoutLoneSurrogates(value))).slice(1, -1));
    this.lengthAside += value.length;
  }

  /** Copies a string of ASCII that needs no escape. For any other string, writes nothing and returns false. */
  private tryCopy(value: string): boolean {
    const count = value.length;
    const bytes = this.reserve(count + 2);
    const start = this.length;
    for (let index = 0; index < count; index++) {
      const code = value.charCodeAt(index);
      if (code < 0x20 || code > 0x7e || code === Code.Quote || code === Code.Backslash) {
        // The buffer must hold spaces past its length.
        for (let at = start + index; at > start; at--) bytes[at] = 0x20;
        return false;
      }
      bytes[start + 1 + index] = code;
    }
    bytes[start] = bytes[start + 1 + count] = Code.Quote;
    this.length = start + count + 2;
    return true;
  }
}

/** Whether the text needs no escape and has no lone surrogate. Escaping all takes 1.45 times as long on the orders. */
function isPlain(text: string): boolean {
  for (NEEDS_CARE.lastIndex = 0; NEEDS_CARE.test(text); NEEDS_CARE.lastIndex++) {
    if ((text.codePointAt(NEEDS_CARE.lastIndex - 1) as number) <= 0xffff) return false;
  }
  return true;
}
