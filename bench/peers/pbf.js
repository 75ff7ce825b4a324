export { PbfReader, PbfWriter } from "pbf";
export { compile } from "pbf/compile";
export { resolve } from "pbf/resolve";
