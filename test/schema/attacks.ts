// Text that would add a declaration, or run as code, if a printer wrote it unescaped.
export const ATTACKS = [
  '1]; optional string evil = 77 [default = "x"',
  'x"]; optional bytes evil = 77 [default = "x',
  "a; int32 evil = 77; reserved b",
  "int32 evil = 77; int32",
  "a) = 1]; optional int32 evil = 77 [(b",
  "a: 1 }]; optional int32 evil = 77 [(b) = { a: 1",
  'x", {}); globalThis.evil = 1; ("',
  "x\nmessage Evil {}\n//",
  "x\u2028globalThis.evil = 1",
  "a: 1 // ",
  "*/ /*",
  "\\",
];
