import * as generated from "generated/precompiled";

export const codecFor = (name) => ({ encode: generated[`encode${name}`], decode: generated[`decode${name}`] });
