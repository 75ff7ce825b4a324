import { defineCommand } from "../core/command.ts";
import { STYLE_OPTIONS } from "./call-options.ts";
import { loadStyle } from "./run-task.ts";
import { addressAndName, SERVER_OPTIONS } from "./server.ts";
import { runTask } from "./style.ts";

export const command = defineCommand({
  usage: "[ADDRESS] [SERVICE[.METHOD]]",
  takes: [0, 2],
  about: "Lists a gRPC server's services, or one service's methods. With --proto or --protoset, leave out ADDRESS.",
  options: { long: { short: "l", help: "Show each method's types" }, ...STYLE_OPTIONS, ...SERVER_OPTIONS },
  oneDash: true,
  examples: ["barewire ls --plaintext 127.0.0.1:50051", "barewire ls -l api.example.com:443 shop.v1.Orders"],
  async run(args, values) {
    const [address, name] = addressAndName(args, values);
    const style = await loadStyle(values);
    await runTask(style, { command: "ls", address, name, values }, async (server) => {
      await style.list(server, name, values);
      await server.save(name);
    });
  },
});
