export { type Compiled, compile } from "../compile/compile.ts";
