import type { InputFormat } from "../../src/inspect/input/open.ts";

/** All that the user has chosen in the playground. An input is bytes when it is too large for a text box. */
export interface State {
  input: string | Uint8Array;
  format: InputFormat | "";
  /** Which message of a stream is shown, from 0. */
  message: number;
  /** The schema that was typed or pasted. */
  proto: string;
  /** More `.proto` files, by name. */
  files: Record<string, string>;
  /** A FileDescriptorSet in base64url. It takes the place of `proto` and `files`. */
  protoset: string;
  /** The message's full name, `BEST_FIT`, or "" to guess each field's type. */
  type: string;
  /** The types that the user chose for single fields, by path. */
  as: Record<string, string>;
  /** The input to compare with. */
  other: string | Uint8Array;
  /** The course's step, or "" while the course is closed. */
  step: string;
}

/** As a type, this asks for the message of the schema that fits the input best. */
export const BEST_FIT = "?";
