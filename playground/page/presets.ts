import { vectors } from "../../test/vectors/documented.json";
import type { State } from "../engine/jobs.ts";

const SIGNED_PAYMENT =
  "0a362a340a220a208a88e3dd7409f195fd52db2d3cba5d72ca6709bf1d94121bf3748801b40f6f5c1a0e0a0375736411000000000000d03f" +
  "12220a20e084d118d686164f30fd8bf868d8ca87d4c9fcbc2a2b360034d53c1e72cae0e9" +
  "1a420a406c02900476237af5366e95efed407354d6d6711d5e51664de5b69ede21541b891d6af2d1f8ab320590185fb32ca652a6afe0d1fd24f7deeec85bcc5957986800";

const CODE_TYPES: Record<string, string> = {
  "request envelope": "code.Request",
  "get status request": "code.GetStatusRequest",
  "get status envelope": "code.Request",
  "get status response": "code.GetStatusResponse",
  "payment message": "code.Message",
};

export const PRESETS: Record<string, Partial<State>> = {
  "a signed payment": { input: SIGNED_PAYMENT, type: "code.SendMessageRequest" },
  ...Object.fromEntries(vectors.map(({ name, hex }) => [name, { input: hex, type: CODE_TYPES[name] ?? "" }])),
  "zigzag, a float and a packed run": {
    input: "0a044f736c6f 1009 1d0000c03f 2206038e029ea705",
    proto:
      'syntax = "proto3";\nmessage Reading { string place = 1; sint32 celsius = 2;\n  float rain = 3; repeated uint32 counts = 4; }',
    type: "Reading",
  },
  "one meaning in other bytes": { input: "0801 1002", other: "1002 088100" },
  "broken bytes": { input: "089601 120c0a03757364110000" },
};
