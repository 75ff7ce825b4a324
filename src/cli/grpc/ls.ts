import { defineCommand } from "../core/command.ts";
import { TASK_OPTIONS } from "./call-options.ts";
import { runSymbolTask } from "./run-task.ts";

export const command = defineCommand({
  usage: "[ADDRESS] [SERVICE[.METHOD]]",
  takes: [0, 2],
  about: "Lists a gRPC server's services, or one service's methods. With --proto or --protoset, leave out ADDRESS.",
  options: { long: { short: "l", help: "Show each method's types" }, ...TASK_OPTIONS },
  oneDash: true,
  examples: ["barewire ls --plaintext 127.0.0.1:50051", "barewire ls -l api.example.com:443 shop.v1.Orders"],
  run: (args, values) => runSymbolTask("ls", args, values),
});
