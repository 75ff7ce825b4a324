// Prints fields by number, as protoc does for unknown fields and for --decode_raw.
import { hexBetween } from "../../bytes/hex.ts";
import { CHUNK_BYTES, TextBuffer } from "../../bytes/text-buffer.ts";
import { writeEscaped } from "../../syntax/escapes.ts";
import { EGROUP, fieldNumberOf, LEN, SGROUP, VARINT, wireTypeOf } from "../../wire/tag.ts";
import { varintNumber } from "../../wire/varint.ts";
import { ProtocScanner } from "./protoc-scan.ts";

/** Inside this many messages and groups, protoc prints every LEN payload as a string, and not as a message. */
const GUESS_DEPTH = 10;

/** Yields the text in pieces, indented by `level`. The bytes must be a valid message. */
export function* rawChunks(bytes: Uint8Array, level: number): Iterable<string> {
  const printer = new RawPrinter(bytes, level);
  while (!printer.isDone) yield printer.nextChunk();
}

/** Its position is kept in properties, and not in a generator, because V8 optimizes a plain loop far better. */
class RawPrinter {
  private readonly text = new TextBuffer();
  private readonly scanner: ProtocScanner;
  private offset = 0;
  /** How many messages and groups are open. */
  private depth = 0;
  /** Where the innermost open message ends, or -1 if none is open. `outerEnds` has the same for those around it. */
  private payloadEnd = -1;
  private readonly outerEnds: number[] = [];
  /** Where the string that is being printed ends, or -1. A long one takes several chunks. */
  private stringEnd = -1;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly level: number,
  ) {
    this.scanner = new ProtocScanner(bytes);
  }

  get isDone(): boolean {
    return this.offset === this.bytes.length && this.depth === 0 && this.stringEnd < 0;
  }

  nextChunk(): string {
    while (!this.text.isFull && !this.isDone) {
      if (this.stringEnd >= 0) this.continueString();
      else if (this.offset === this.payloadEnd) this.closePayload();
      else this.printField();
    }
    return this.text.takeText();
  }

  private printField(): void {
    const { bytes, scanner, text } = this;
    scanner.offset = this.offset;
    scanner.step(bytes.length, true);
    const { tag, valueStart, offset: end } = scanner;
    const wireType = wireTypeOf(tag);
    this.offset = end;
    if (wireType === EGROUP) {
      this.close();
      return;
    }
    this.indent();
    text.writeNumber(fieldNumberOf(tag));
    if (wireType === SGROUP) this.open();
    else if (wireType === LEN) this.startPayload(valueStart, end);
    else {
      text.write(": ");
      if (wireType === VARINT) writeVarint(text, bytes, valueStart, end);
      else writeFixed(text, bytes, valueStart, end);
      text.writeCharacter("\n");
    }
  }

  private startPayload(start: number, end: number): void {
    const levelsLeft = GUESS_DEPTH - this.depth;
    this.offset = start;
    if (end > start && levelsLeft > 0 && this.scanner.findFault(start, end, levelsLeft, true) < 0) {
      this.open();
      this.outerEnds.push(this.payloadEnd);
      this.payloadEnd = end;
    } else {
      this.text.write(': "');
      this.stringEnd = end;
    }
  }

  private continueString(): void {
    const end = Math.min(this.offset + CHUNK_BYTES, this.stringEnd);
    writeEscaped(this.text, this.bytes, this.offset, end);
    this.offset = end;
    if (end < this.stringEnd) return;
    this.text.write('"\n');
    this.stringEnd = -1;
  }

  private closePayload(): void {
    this.payloadEnd = this.outerEnds.pop() as number;
    this.close();
  }

  private open(): void {
    this.text.write(" {\n");
    this.depth++;
  }

  private close(): void {
    this.depth--;
    this.indent();
    this.text.write("}\n");
  }

  private indent(): void {
    this.text.writeSpaces((this.level + this.depth) * 2);
  }
}

/** Seven bytes hold 49 bits, which a number keeps exactly. protoc drops the bits beyond 64. */
function writeVarint(text: TextBuffer, bytes: Uint8Array, start: number, end: number): void {
  const low = varintNumber(bytes, start, Math.min(end, start + 7));
  if (end - start <= 7) text.writeNumber(low);
  else text.write(`${BigInt.asUintN(64, (BigInt(varintNumber(bytes, start + 7, end)) << 49n) + BigInt(low))}`);
}

function writeFixed(text: TextBuffer, bytes: Uint8Array, start: number, end: number): void {
  text.write("0x");
  for (let offset = end; offset > start; offset--) text.write(hexBetween(bytes, offset - 1, offset));
}
