export function write(writer, tile) {
  for (const layer of tile.layers) writer.message(3, (inner) => writeLayer(inner, layer));
}

export function read(reader) {
  const tile = { layers: [] };
  while (reader.next()) {
    if (reader.field === 3) tile.layers.push(readLayer(reader.message()));
  }
  return tile;
}

function writeLayer(writer, layer) {
  writer.string(1, layer.name);
  for (const feature of layer.features) writer.message(2, (inner) => writeFeature(inner, feature));
  for (const key of layer.keys) writer.string(3, key);
  for (const value of layer.values) writer.message(4, (inner) => writeValue(inner, value));
  if (layer.extent) writer.uint32(5, layer.extent);
  writer.uint32(15, layer.version);
}

function readLayer(reader) {
  const layer = { name: "", features: [], keys: [], values: [], extent: 0, version: 0 };
  while (reader.next()) {
    if (reader.field === 1) layer.name = reader.string();
    else if (reader.field === 2) layer.features.push(readFeature(reader.message()));
    else if (reader.field === 3) layer.keys.push(reader.string());
    else if (reader.field === 4) layer.values.push(readValue(reader.message()));
    else if (reader.field === 5) layer.extent = reader.uint32();
    else if (reader.field === 15) layer.version = reader.uint32();
  }
  return layer;
}

function writeValue(writer, value) {
  if (value.stringValue !== undefined) writer.string(1, value.stringValue);
  if (value.doubleValue !== undefined) writer.double(3, value.doubleValue);
  if (value.intValue !== undefined) writer.int64(4, value.intValue);
}

function readValue(reader) {
  const value = { stringValue: undefined, doubleValue: undefined, intValue: undefined };
  while (reader.next()) {
    if (reader.field === 1) value.stringValue = reader.string();
    else if (reader.field === 3) value.doubleValue = reader.double();
    else if (reader.field === 4) value.intValue = reader.int64();
  }
  return value;
}

function writeFeature(writer, feature) {
  if (feature.id) writer.uint64(1, feature.id);
  if (feature.tags.length) writer.packed(2, "uint32", feature.tags);
  if (feature.type) writer.uint32(3, feature.type);
  if (feature.geometry.length) writer.packed(4, "uint32", feature.geometry);
}

function readFeature(reader) {
  const feature = { id: 0n, tags: [], type: 0, geometry: [] };
  while (reader.next()) {
    if (reader.field === 1) feature.id = reader.uint64();
    else if (reader.field === 2) feature.tags = reader.packed("uint32");
    else if (reader.field === 3) feature.type = reader.uint32();
    else if (reader.field === 4) feature.geometry = reader.packed("uint32");
  }
  return feature;
}
