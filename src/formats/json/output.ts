import { CHUNK_BYTES, putSnippet, type Snippet, snippetOf, TextBuffer } from "../../bytes/text-buffer.ts";
import { withoutLoneSurrogates } from "../../bytes/utf8.ts";
import { printable } from "../../support/printable.ts";
import { Code } from "../../syntax/scan-json.ts";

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
 * JSON text, with its punctuation and white space.
 *
 * The buffer holds only ASCII, as one other character makes decoding all of it several times slower. Long strings and
 * those with other characters are set aside, and put in their places when the text is taken.
 */
export class JsonOutput extends TextBuffer {
  /** The spaces for each level. With none, the text is one line with no spaces. */
  indent = 0;
  /** How many objects and lists are open. */
  private level = 0;
  /** Whether the innermost of them has nothing in it yet. */
  private isEmpty = true;
  private places: number[] = [];
  private strings: string[] = [];
  /** The length of all the strings that are set aside. */
  private lengthAside = 0;

  override get isFull(): boolean {
    return this.length + this.lengthAside >= CHUNK_BYTES;
  }

  open(bracket: Code): void {
    this.reserve(1)[this.length++] = bracket;
    this.level++;
    this.isEmpty = true;
  }

  close(bracket: Code, isFlat = false): void {
    this.level--;
    if (this.indent > 0 && !isFlat && !this.isEmpty) this.startLine();
    this.reserve(1)[this.length++] = bracket;
    this.isEmpty = false;
  }

  /** The items of a flat list share a line. */
  startItem(isFlat: boolean): void {
    if (!this.isEmpty) this.reserve(1)[this.length++] = Code.Comma;
    if (this.indent > 0) {
      if (!isFlat) this.startLine();
      else if (!this.isEmpty) this.writeSpaces(1);
    }
    this.isEmpty = false;
  }

  startMember(key: Name): void {
    if (typeof key === "string" || this.indent > 0) {
      this.startItem(false);
      this.writeName(key);
      // The space after the colon is in the buffer already.
      this.reserve(2)[this.length] = Code.Colon;
      this.length += this.indent > 0 ? 2 : 1;
      return;
    }
    // A fast path for the lines above, which makes room only once.
    const bytes = this.reserve(key.length + 9);
    let start = this.length;
    if (!this.isEmpty) bytes[start++] = Code.Comma;
    const end = putSnippet(this.view, start, key);
    bytes[end] = Code.Colon;
    this.length = end + 1;
    this.isEmpty = false;
  }

  private startLine(): void {
    this.writeCharacter("\n");
    this.writeSpaces(this.indent * this.level);
  }

  /** Writes a string in quotes, with its escapes. */
  writeString(value: string): void {
    if (value.length > SHORT_LENGTH || !this.copyPlain(value)) this.setAside(value);
  }

  private setAside(value: string): void {
    this.writeCharacter('"');
    this.places.push(this.length);
    this.writeCharacter('"');
    this.strings.push(isPlain(value) ? value : printable(JSON.stringify(withoutLoneSurrogates(value))).slice(1, -1));
    this.lengthAside += value.length;
  }

  /** A fast path for the longest lists. */
  writeIntegers(items: number[]): void {
    this.reserve(1)[this.length++] = Code.OpenList;
    const gap = this.indent > 0 ? 2 : 1;
    for (let index = 0; index < items.length; index++) {
      if (index > 0) {
        this.reserve(2)[this.length] = Code.Comma;
        this.length += gap;
      }
      this.writeNumber(items[index]);
    }
    this.reserve(1)[this.length++] = Code.CloseList;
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

/** Whether the text needs no escape, and has surrogates only in pairs. */
function isPlain(text: string): boolean {
  for (NEEDS_CARE.lastIndex = 0; NEEDS_CARE.test(text); NEEDS_CARE.lastIndex++) {
    if ((text.codePointAt(NEEDS_CARE.lastIndex - 1) as number) <= 0xffff) return false;
  }
  return true;
}
