import * as codecs from "generated/declarations";

export const codecFor = (name) => codecs[name];
