import { vectors } from "../../../test/vectors/documented.json";
import type { State } from "../../shared/playground-state.ts";

const SIGNED_PAYMENT =
  "0a362a340a220a208a88e3dd7409f195fd52db2d3cba5d72ca6709bf1d94121bf3748801b40f6f5c1a0e0a0375736411000000000000d03f" +
  "12220a20e084d118d686164f30fd8bf868d8ca87d4c9fcbc2a2b360034d53c1e72cae0e9" +
  "1a420a406c02900476237af5366e95efed407354d6d6711d5e51664de5b69ede21541b891d6af2d1f8ab320590185fb32ca652a6afe0d1fd24f7deeec85bcc5957986800";

const TYPES_OF_VECTORS: Record<string, string> = {
  "request envelope": "code.Request",
  "get status request": "code.GetStatusRequest",
  "get status envelope": "code.Request",
  "get status response": "code.GetStatusResponse",
  "payment message": "code.Message",
};

type Examples = Record<string, Partial<State>>;

/** What the page opens on. */
export const FIRST_EXAMPLE: Partial<State> = {
  input: "08 96 01 12 06 63 6f 66 66 65 65 1a 0a 0a 03 75 73 64 15 00 00 60 40",
  proto: `syntax = "proto3";
message Order { int32 id = 1; string item = 2; Price price = 3; }
message Price { string currency = 1; float amount = 2; }`,
  type: "Order",
};

function documented(isCode: boolean): Examples {
  const chosen = vectors.filter(({ name }) => name in TYPES_OF_VECTORS === isCode);
  return Object.fromEntries(chosen.map(({ name, hex }) => [name, { input: hex, type: TYPES_OF_VECTORS[name] ?? "" }]));
}

export const EXAMPLE_GROUPS: Record<string, Examples> = {
  "With a schema": {
    "a small order": FIRST_EXAMPLE,
    "zigzag, a float and a packed run": {
      input: "0a044f736c6f 1009 1d0000c03f 2206038e029ea705",
      proto: `syntax = "proto3";
message Reading { string place = 1; sint32 celsius = 2;
  float rain = 3; repeated uint32 counts = 4; }`,
      type: "Reading",
    },
    "one meaning in other bytes": {
      input: "0801 1002",
      other: "1002 088100",
      proto: 'syntax = "proto3";\nmessage Point { int32 x = 1; int32 y = 2; }',
      type: "Point",
    },
  },
  "Without a schema": { ...documented(false), "broken bytes": { input: "089601 120c0a03757364110000" } },
  "The Code payments API": {
    "a signed payment": { input: SIGNED_PAYMENT, type: "code.SendMessageRequest" },
    ...documented(true),
  },
};

export const EXAMPLES: Examples = Object.assign({}, ...Object.values(EXAMPLE_GROUPS));

/** Whether a link holds an example, as it does after a reload. Its bytes may have been edited. */
export function isExample({ input, proto, type }: State): boolean {
  return Object.values(EXAMPLES).some((example) =>
    example.proto ? example.proto === proto : example.input === input && (example.type ?? "") === type && !proto,
  );
}
