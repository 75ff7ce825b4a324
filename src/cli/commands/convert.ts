import { defineCommand } from "../command.ts";
import { INPUT_OPTIONS, readBytes } from "../input.ts";
import { OUTPUT_OPTIONS, printBytes } from "../output.ts";

export const command = defineCommand({
  usage: "[INPUT]",
  takes: [0, 1],
  about: "Writes the same bytes in another form. INPUT is a file, the data itself, or standard input.",
  options: { ...INPUT_OPTIONS, ...OUTPUT_OPTIONS },
  examples: [
    "barewire convert '[8, 150, 1]' --out base64",
    "barewire convert --in base58 9sK9x3MC7yEMzfA5VRRcu2P72gCGGsF1htpeAMXae9bz --out hex",
  ],
  async run([source], values) {
    await printBytes(await readBytes(source, values), values.out);
  },
});
