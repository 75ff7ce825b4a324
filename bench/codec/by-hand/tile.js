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
  if (layer.name) writer.string(1, layer.name);
  for (const feature of layer.features) writer.message(2, (inner) => writeFeature(inner, feature));
  if (layer.extent) writer.uint32(5, layer.extent);
}

function readLayer(reader) {
  const layer = { name: "", features: [], extent: 0 };
  while (reader.next()) {
    if (reader.field === 1) layer.name = reader.string();
    else if (reader.field === 2) layer.features.push(readFeature(reader.message()));
    else if (reader.field === 5) layer.extent = reader.uint32();
  }
  return layer;
}

function writeFeature(writer, feature) {
  if (feature.id) writer.uint32(1, feature.id);
  if (feature.tags.length) writer.packed(2, "uint32", feature.tags);
  if (feature.type) writer.uint32(3, feature.type);
  if (feature.geometry.length) writer.packed(4, "uint32", feature.geometry);
}

function readFeature(reader) {
  const feature = { id: 0, tags: [], type: 0, geometry: [] };
  while (reader.next()) {
    if (reader.field === 1) feature.id = reader.uint32();
    else if (reader.field === 2) feature.tags = reader.packed("uint32");
    else if (reader.field === 3) feature.type = reader.uint32();
    else if (reader.field === 4) feature.geometry = reader.packed("uint32");
  }
  return feature;
}
