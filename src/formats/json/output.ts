import { Code } from "../../syntax/scan-json.ts";
import { JsonStringBuffer, type PreparedName } from "../fast/json-strings.ts";

/** Writes the punctuation and the white space of JSON text. */
export class JsonOutput extends JsonStringBuffer {
  /** The spaces for each level. With none, the text is one line with no spaces. */
  indent = 0;
  /** How many objects and lists are open. */
  private level = 0;
  /** Whether the innermost open object or list is still empty. */
  private isEmpty = true;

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

  /** Writes the comma and the white space before an item. The items of a flat list share one line. */
  startItem(isFlat: boolean): void {
    if (!this.isEmpty) this.reserve(1)[this.length++] = Code.Comma;
    if (this.indent > 0) {
      if (!isFlat) this.startLine();
      else if (!this.isEmpty) this.writeSpaces(1);
    }
    this.isEmpty = false;
  }

  startMember(key: PreparedName): void {
    this.startItem(false);
    this.writeName(key);
    this.writeSeparator(Code.Colon);
  }

  /** Indented text has a space after a separator. The buffer is filled with spaces, so that only needs skipping. */
  private writeSeparator(code: Code): void {
    this.reserve(2)[this.length] = code;
    this.length += this.indent > 0 ? 2 : 1;
  }

  private startLine(): void {
    this.writeCharacter("\n");
    this.writeSpaces(this.indent * this.level);
  }

  /** Writes a list of integers on one line. Item by item, `toJson` of a map tile takes 1.25 times as long. */
  writeIntegers(items: number[]): void {
    this.reserve(1)[this.length++] = Code.OpenList;
    for (let index = 0; index < items.length; index++) {
      if (index > 0) this.writeSeparator(Code.Comma);
      this.writeNumber(items[index]);
    }
    this.reserve(1)[this.length++] = Code.CloseList;
  }
}
