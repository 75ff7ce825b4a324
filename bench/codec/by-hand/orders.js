export function write(writer, list) {
  for (const order of list.orders) writer.message(1, (inner) => writeOrder(inner, order));
}

export function read(reader) {
  const list = { orders: [] };
  while (reader.next()) {
    if (reader.field === 1) list.orders.push(readOrder(reader.message()));
  }
  return list;
}

function writeOrder(writer, order) {
  if (order.id) writer.uint64(1, order.id);
  if (order.customer) writer.string(2, order.customer);
  if (order.email) writer.string(3, order.email);
  if (order.address) writer.string(4, order.address);
  if (order.note) writer.string(5, order.note);
  for (const item of order.items) writer.message(6, (inner) => writeItem(inner, item));
  if (order.createdAt) writer.int64(7, order.createdAt);
  if (order.paid) writer.bool(8, order.paid);
}

function readOrder(reader) {
  const order = { id: 0n, customer: "", email: "", address: "", note: "", items: [], createdAt: 0n, paid: false };
  while (reader.next()) {
    if (reader.field === 1) order.id = reader.uint64();
    else if (reader.field === 2) order.customer = reader.string();
    else if (reader.field === 3) order.email = reader.string();
    else if (reader.field === 4) order.address = reader.string();
    else if (reader.field === 5) order.note = reader.string();
    else if (reader.field === 6) order.items.push(readItem(reader.message()));
    else if (reader.field === 7) order.createdAt = reader.int64();
    else if (reader.field === 8) order.paid = reader.bool();
  }
  return order;
}

function writeItem(writer, item) {
  if (item.sku) writer.string(1, item.sku);
  if (item.title) writer.string(2, item.title);
  if (item.quantity) writer.uint32(3, item.quantity);
  if (item.price) writer.double(4, item.price);
}

function readItem(reader) {
  const item = { sku: "", title: "", quantity: 0, price: 0 };
  while (reader.next()) {
    if (reader.field === 1) item.sku = reader.string();
    else if (reader.field === 2) item.title = reader.string();
    else if (reader.field === 3) item.quantity = reader.uint32();
    else if (reader.field === 4) item.price = reader.double();
  }
  return item;
}
