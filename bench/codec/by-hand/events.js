export function write(writer, list) {
  for (const event of list.events) writer.message(1, (inner) => writeEvent(inner, event));
}

export function read(reader) {
  const list = { events: [] };
  while (reader.next()) {
    if (reader.field === 1) list.events.push(readEvent(reader.message()));
  }
  return list;
}

function writeEvent(writer, event) {
  if (event.traceId) writer.fixed64(1, event.traceId);
  if (event.time) writer.int64(2, event.time);
  if (event.name) writer.string(3, event.name);
  for (const [key, label] of event.labels) writer.message(4, (entry) => entry.string(1, key).string(2, label));
  for (const [key, count] of event.counts) writer.message(5, (entry) => entry.string(1, key).int32(2, count));
  const { payload } = event;
  if (payload?.case === "click") {
    writer.message(6, (click) => click.sint32(1, payload.value.x).sint32(2, payload.value.y));
  } else if (payload?.case === "text") {
    writer.string(7, payload.value);
  } else if (payload?.case === "measure") {
    writer.double(8, payload.value);
  }
}

function readEvent(reader) {
  const event = { traceId: 0n, time: 0n, name: "", labels: new Map(), counts: new Map(), payload: undefined };
  while (reader.next()) {
    if (reader.field === 1) event.traceId = reader.fixed64();
    else if (reader.field === 2) event.time = reader.int64();
    else if (reader.field === 3) event.name = reader.string();
    else if (reader.field === 4) readLabel(reader.message(), event.labels);
    else if (reader.field === 5) readCount(reader.message(), event.counts);
    else if (reader.field === 6) event.payload = { case: "click", value: readClick(reader.message()) };
    else if (reader.field === 7) event.payload = { case: "text", value: reader.string() };
    else if (reader.field === 8) event.payload = { case: "measure", value: reader.double() };
  }
  return event;
}

function readLabel(reader, labels) {
  let key = "";
  let label = "";
  while (reader.next()) {
    if (reader.field === 1) key = reader.string();
    else if (reader.field === 2) label = reader.string();
  }
  labels.set(key, label);
}

function readCount(reader, counts) {
  let key = "";
  let count = 0;
  while (reader.next()) {
    if (reader.field === 1) key = reader.string();
    else if (reader.field === 2) count = reader.int32();
  }
  counts.set(key, count);
}

function readClick(reader) {
  const click = { x: 0, y: 0 };
  while (reader.next()) {
    if (reader.field === 1) click.x = reader.sint32();
    else if (reader.field === 2) click.y = reader.sint32();
  }
  return click;
}
