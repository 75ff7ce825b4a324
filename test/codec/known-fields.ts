// protobuf-es reads a known number by its declared type whatever the wire type says, where the specification
// makes it an unknown field. So that it can judge damaged bytes, unknown fields are taken out first, with its own
// reader and descriptors.
import { type DescField, type DescMessage, ScalarType } from "@bufbuild/protobuf";
import { BinaryReader, BinaryWriter, WireType } from "@bufbuild/protobuf/wire";

interface Shape {
  number: number;
  wireTypes: WireType[];
  inner?: () => Shape[];
}

function wireTypeOf(scalar = ScalarType.INT32): WireType {
  const name = ScalarType[scalar];
  if (/STRING|BYTES/.test(name)) return WireType.LengthDelimited;
  if (/FIXED64|DOUBLE/.test(name)) return WireType.Bit64;
  return /FIXED32|FLOAT/.test(name) ? WireType.Bit32 : WireType.Varint;
}

function valueShape(number: number, { message, scalar }: DescField): Shape {
  if (message) return { number, wireTypes: [WireType.LengthDelimited], inner: () => shapesOf(message) };
  return { number, wireTypes: [wireTypeOf(scalar)] };
}

export function shapesOf(type: DescMessage): Shape[] {
  return type.fields.map((field) => {
    if (field.fieldKind === "map") {
      const inner = () => [{ number: 1, wireTypes: [wireTypeOf(field.mapKey)] }, valueShape(2, field)];
      return { number: field.number, wireTypes: [WireType.LengthDelimited], inner };
    }
    const shape = valueShape(field.number, field);
    if (field.fieldKind === "list") shape.wireTypes.push(WireType.LengthDelimited);
    return shape;
  });
}

export function knownFields(bytes: Uint8Array, shapes: Shape[]): Uint8Array {
  const reader = new BinaryReader(bytes);
  const writer = new BinaryWriter();
  while (reader.pos < reader.len) {
    const [number, wireType] = reader.tag();
    const shape = shapes.find((known) => known.number === number && known.wireTypes.includes(wireType));
    if (!shape) reader.skip(wireType, number);
    else if (shape.inner) writer.tag(number, wireType).bytes(knownFields(reader.bytes(), shape.inner()));
    else writer.tag(number, wireType).raw(reader.skip(wireType, number));
  }
  return writer.finish();
}
