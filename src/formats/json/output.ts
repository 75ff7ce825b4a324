import { CHUNK_BYTES, type Snippet, snippetOf, TextBuffer } from "../../bytes/text-buffer.ts";
import { withoutLoneSurrogates } from "../../bytes/utf8.ts";
import { printable } from "../../support/printable.ts";

const QUOTE = 0x22;
const BACKSLASH = 0x5c;
/** The longest string that is quicker to copy than to set aside. */
const SHORT_LENGTH = 32;
/** Finds what JSON or `printable` escapes, and surrogates. It names all else, as a `\p` class would be slower. */
const NEEDS_CARE = /[^ !#-[\]-~\xa0-\u061b\u061d-\u200d\u2010-\u2027\u202f-\u2065\u206a-\ud7ff\ue000-\uffff]/g;

/** A string that is written often: a snippet with its quotes, or for one that is not plain ASCII, the string itself. */
export type Name = Snippet | string;

export function prepareName(name: string): Name {
  return /^[\w.[\]]*$/.test(name) ? snippetOf(`"${name}"`) : name;
}

/**
 * JSON text whose buffer holds only ASCII, as one other character makes decoding all of it several times slower.
 * Long strings and those with other characters are set aside, and put in their places when the text is taken.
 */
export class JsonOutput extends TextBuffer {
  private places: number[] = [];
  private strings: string[] = [];
  /** The length of all the strings that are set aside. */
  private lengthAside = 0;

  override get isFull(): boolean {
    return this.length + this.lengthAside >= CHUNK_BYTES;
  }

  /** Writes a string in quotes, with its escapes. */
  writeString(value: string): void {
    if (value.length <= SHORT_LENGTH && this.copyPlain(value)) return;
    this.writeCharacter('"');
    this.places.push(this.length);
    this.writeCharacter('"');
    this.strings.push(isPlain(value) ? value : printable(JSON.stringify(withoutLoneSurrogates(value))).slice(1, -1));
    this.lengthAside += value.length;
  }

  writeName(name: Name): void {
    if (typeof name === "string") this.writeString(name);
    else this.writeSnippet(name);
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

  /** Writes nothing, and returns false, unless all is ASCII that needs no escape. */
  private copyPlain(value: string): boolean {
    const count = value.length;
    const bytes = this.reserve(count + 2);
    const start = this.length;
    for (let index = 0; index < count; index++) {
      const code = value.charCodeAt(index);
      if (code < 0x20 || code > 0x7e || code === QUOTE || code === BACKSLASH) {
        // The buffer must hold spaces past its length.
        for (let at = start + index; at > start; at--) bytes[at] = 0x20;
        return false;
      }
      bytes[start + 1 + index] = code;
    }
    bytes[start] = bytes[start + 1 + count] = QUOTE;
    this.length = start + count + 2;
    return true;
  }
}

/** Whether the text needs no escape, and has surrogates only in pairs. */
function isPlain(text: string): boolean {
  for (NEEDS_CARE.lastIndex = 0; NEEDS_CARE.test(text); NEEDS_CARE.lastIndex++) {
    if ((text.codePointAt(NEEDS_CARE.lastIndex - 1) as number) <= 0xffff) return false;
  }
  return true;
}
