// Tells a crash from a rejection by what the testee printed. Both often exit with 1, and UBSan may exit with 0.

/** The first group, or else the whole match, names the kind of crash. */
const REPORTS = [
  /(?:ERROR|WARNING|FATAL): (\w+Sanitizer: [\w-]+(?: [a-z][a-z-]+\b){0,2})/,
  /(?::\d+|<unknown>|\)): (runtime error: [a-z -]*)/,
  /\w+Sanitizer: ?(?:DEADLYSIGNAL|CHECK failed|undefined-behavior)/,
  // Valgrind
  /^==\d+== (Invalid (?:read|write|free)|Mismatched free|Conditional jump|Use of uninitialised|Syscall param|Source and destination overlap|Process terminating)/m,
  /^==\d+== .*(definitely lost)(?: in loss record|: [1-9])/m,
  /^==\d+== (ERROR SUMMARY): [1-9]/m,
  // Go
  /^(?:panic: runtime error|fatal error): [a-z ]*/m,
  // Rust. Unwrapping an `Err` is its form of an uncaught parse exception.
  /^thread '.*'.* (panicked) at (?!.*\n?.*on an `Err` value|.*\n?.*(?:DecodeError|WireError))/m,
  /has overflowed its stack|^memory allocation of \d+ bytes failed/m,
  // C, C++, Swift and the shell that ran them
  /Assertion [`'"].*failed|\b[Aa]ssertion failed[:!]|\bassertion ".*" failed/,
  /\*\*\* (stack smashing detected|buffer overflow detected)/,
  /^(?:(?:free|malloc|realloc|munmap_chunk)\(\): [a-z ]+|double free or corruption|corrupted size vs)/m,
  /Segmentation fault|\(core dumped\)|^terminate called |Fatal error: (?:Index out of range|Unexpectedly found nil)/m,
  // The JVM and .NET. An exception that is only the cause of a parse exception has been handled.
  /^(?:Exception in thread ".*" |Unhandled [Ee]xception[.:] )?(?:java\.(?:lang|nio)|System)\.(\w*OutOfBoundsException|(?:NullPointer|NegativeArraySize|Buffer(?:Under|Over)flow|IndexOutOfRange|NullReference)Exception|(?:StackOverflow|OutOfMemory)(?:Error|Exception))/m,
  /A fatal error has been detected by the Java Runtime|^Stack overflow\./m,
  // Python. Only the last exception of a chain is the uncaught one.
  /^(IndexError|RecursionError|MemoryError|(?:Attribute|Type)Error: .*'NoneType')(?![\s\S]*^(?:During handling of|The above exception was))/m,
  /^Fatal Python error/m,
  // Node. Libraries reject cut input with a plain RangeError, so only the runtime's own messages count.
  /^TypeError: Cannot (?:read|set) propert.* of (?:undefined|null)/m,
  /^RangeError(?: \[ERR_(?:BUFFER_OUT_OF_BOUNDS|OUT_OF_RANGE)\]|: (?:Maximum call stack|Offset is outside the bounds|Invalid (?:typed array|array|string) length|Array buffer allocation failed))/m,
  /JavaScript heap out of memory|^RuntimeError: memory access out of bounds/m,
];

const MAX_REPORT_LENGTH = 4000;
const MAX_TAIL_LENGTH = 2000;
/** Python names the exception after its traceback, and Node after the line of source. */
const CONTEXT_LENGTH = 600;
const MAX_KEPT_LENGTH = 2 ** 16;

/** What a testee printed besides its answers. A report is not lost, however much follows it. */
export class TesteeLog {
  private text = "";
  private earlierCrash: string | undefined;

  add(text: string): void {
    this.text += text;
    if (this.text.length <= MAX_KEPT_LENGTH) return;
    this.earlierCrash = this.crash();
    this.text = this.text.slice(-MAX_REPORT_LENGTH);
  }

  /** The end of the log, which is where the cause of an exit usually is. */
  tail(): string {
    return this.text.slice(-MAX_TAIL_LENGTH).trim();
  }

  /** If the log reports a crash: its kind on one line, and then the report. */
  crash(): string | undefined {
    if (this.earlierCrash) return this.earlierCrash;
    // biome-ignore lint/suspicious/noControlCharactersInRegex: reports may be in colour
    const text = this.text.replace(/\x1b\[[\d;]*m/g, "");
    for (const pattern of REPORTS) {
      const match = pattern.exec(text);
      if (!match) continue;
      const start = match.index < CONTEXT_LENGTH ? 0 : match.index - CONTEXT_LENGTH;
      return `${(match[1] ?? match[0]).trim()}\n${text.slice(start, start + MAX_REPORT_LENGTH).trim()}`;
    }
    return undefined;
  }
}
