import { MIXED_NOTE } from "./print-proto.ts";
import { allShapes, type FieldShape, type MessageShape } from "./shape.ts";

const DECLARERS = { implicit: "field", optional: "optional", repeated: "repeated" };

export function printTypeScript(root: MessageShape): string {
  const shapes = allShapes(root);
  const used = new Set(["message", ...shapes.flatMap(({ fields }) => fields.map(({ label }) => DECLARERS[label]))]);
  const messages = shapes.map(
    ({ name, fields }) => `export const ${name} = message("${name}", {\n${fields.map(printField).join("")}});\n`,
  );
  return [`import { ${[...used].sort().join(", ")} } from "barewire";\n`, ...messages].join("\n");
}

function printField({ number, label, type, group, unpacked, mixed }: FieldShape): string {
  const options = group ? ", { group: true }" : unpacked ? ", { packed: false }" : "";
  const call = `${DECLARERS[label]}(${number}, ${typeof type === "string" ? `"${type}"` : type.name}${options})`;
  return `  field${number}: ${call},${mixed ? MIXED_NOTE : ""}\n`;
}
