// A style is one tool's way to list, describe and call: its output, its wording of errors, and its exit codes.

import type { AnyMessage, Codec } from "../../codec/types.ts";
import type { FromJsonOptions } from "../../formats/json/parse.ts";
import type { Schema } from "../../schema/schema.ts";
import type { ServiceMethod } from "../../schema/service.ts";
import type { Chunks } from "../io/split-text.ts";
import type { TaskValues } from "./call-options.ts";
import type { PreparedCall } from "./prepared-call.ts";
import type { Format } from "./requests.ts";
import type { ServerValues, TargetServer } from "./server.ts";

type ListValues = TaskValues & { long?: boolean };
export type DescribeValues = TaskValues & { "msg-template"?: boolean; format?: Format };

/** What a command was asked to do. */
export interface Task {
  command: "ls" | "describe" | "call";
  address: string;
  name: string | undefined;
  values: TaskValues & { "format-error"?: boolean; format?: Format };
}

export interface Style {
  defaults?: ServerValues;
  list(server: TargetServer, name: string | undefined, values: ListValues): Promise<void>;
  describe(server: TargetServer, name: string | undefined, values: DescribeValues): Promise<void>;
  findMethod(schema: Schema, name: string): ServiceMethod;
  /** Splits text into requests. `isArgument` is true if the text was given on the command line. */
  split(chunks: Chunks, format: Format, method: ServiceMethod | undefined, isArgument: boolean): AsyncIterable<string>;
  /** Whether `split` goes on with standard input after an argument, so that the requests are not known beforehand. */
  readsStdinAfterArgument?: boolean;
  /** Reads a request in JSON, if the tool departs from ProtoJSON. */
  fromJson?(type: Codec, text: string, options: FromJsonOptions): AnyMessage;
  /** Makes the call, prints its replies and its status, and sets the exit code. */
  call(call: PreparedCall): Promise<void>;
  /** Reports any failure but the call's own status, or rethrows it. */
  fail(error: unknown, task: Task): void | Promise<void>;
}
