import { field, optional, repeated } from "../../codec/declare.ts";
import { message } from "../../codec/message.ts";
import type { Codec } from "../../codec/types.ts";
import { printEditable } from "../../schema/print/typescript/module.ts";
import { allShapes, type MessageShape, MIXED_NOTE } from "./shape.ts";

const DECLARERS = { implicit: field, optional, repeated };

export function printDeclarations(root: MessageShape): string {
  const mixed = new Set(
    allShapes(root).flatMap(({ name, fields }) =>
      fields.filter((shape) => shape.mixed).map(({ number }) => `${name}.${number}`),
    ),
  );
  return printEditable(codecOf(root), ({ number }, { name }) =>
    mixed.has(`${name}.${number}`) ? MIXED_NOTE : undefined,
  );
}

function codecOf({ name, fields }: MessageShape): Codec {
  const declarations = fields.map(({ number, label, type, group, unpacked }) => [
    `field${number}`,
    DECLARERS[label](number, typeof type === "string" ? type : codecOf(type), { group, packed: !unpacked }),
  ]);
  return message(name, Object.fromEntries(declarations)) as Codec;
}
