import { allShapes, type FieldShape, type MessageShape, MIXED_NOTE } from "./shape.ts";

/** proto3, or edition 2023 where there are groups, which proto3 cannot express. */
export function printProto(root: MessageShape): string {
  const shapes = allShapes(root).reverse();
  const isEdition = shapes.some(({ fields }) => fields.some((field) => field.group));
  const messages = shapes.map(
    ({ name, fields }) => `message ${name} {\n${fields.map((field) => printField(field, isEdition)).join("")}}\n`,
  );
  return [isEdition ? 'edition = "2023";\n' : 'syntax = "proto3";\n', ...messages].join("\n");
}

function printField({ number, label, type, group, unpacked, mixed }: FieldShape, isEdition: boolean): string {
  const prefix = label === "repeated" || (label === "optional" && !isEdition) ? `${label} ` : "";
  const expanded = isEdition ? "features.repeated_field_encoding = EXPANDED" : "packed = false";
  let option = "";
  if (group) option = " [features.message_encoding = DELIMITED]";
  else if (unpacked) option = ` [${expanded}]`;
  const line = `${prefix}${typeof type === "string" ? type : type.name} field${number} = ${number}${option};`;
  if (number >= 19_000 && number <= 19_999) return `  // ${line} (a .proto file may not use 19000 to 19999)\n`;
  return `  ${line}${mixed ? ` // ${MIXED_NOTE}` : ""}\n`;
}
