import { defineCommand } from "../core/command.ts";
import { TASK_OPTIONS } from "./call-options.ts";
import { runSymbolTask } from "./run-task.ts";

export const command = defineCommand({
  usage: "[ADDRESS] [SYMBOL]",
  takes: [0, 2],
  about: `Prints a service, method or type as .proto text. Without SYMBOL, it prints every service.
With --proto or --protoset, leave out ADDRESS.`,
  options: {
    "msg-template": { help: "Also print a template to fill in, for a message or a method's request" },
    format: { value: "NAME", help: "The template's format (default: json)", choices: ["json", "text"] },
    ...TASK_OPTIONS,
  },
  oneDash: true,
  examples: [
    "barewire describe --plaintext 127.0.0.1:50051 Orders/Get --msg-template",
    "barewire describe --proto shop.proto Order",
  ],
  run: (args, values) => runSymbolTask("describe", args, values),
});
