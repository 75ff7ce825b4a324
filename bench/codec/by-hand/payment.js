const NO_BYTES = new Uint8Array(0);

export function write(writer, payment) {
  if (payment.message) writer.message(1, (inner) => writeMessage(inner, payment.message));
  if (payment.rendezvousKey) writer.message(2, (inner) => writeKey(inner, payment.rendezvousKey));
  if (payment.signature) writer.message(3, (inner) => writeKey(inner, payment.signature));
}

export function read(reader) {
  const payment = { message: undefined, rendezvousKey: undefined, signature: undefined };
  while (reader.next()) {
    if (reader.field === 1) payment.message = readMessage(reader.message());
    else if (reader.field === 2) payment.rendezvousKey = readKey(reader.message());
    else if (reader.field === 3) payment.signature = readKey(reader.message());
  }
  return payment;
}

function writeMessage(writer, message) {
  if (message.requestToReceiveBill) writer.message(5, (inner) => writeBill(inner, message.requestToReceiveBill));
}

function readMessage(reader) {
  const message = { requestToReceiveBill: undefined };
  while (reader.next()) {
    if (reader.field === 5) message.requestToReceiveBill = readBill(reader.message());
  }
  return message;
}

function writeBill(writer, bill) {
  if (bill.requestorAccount) writer.message(1, (inner) => writeKey(inner, bill.requestorAccount));
  if (bill.partial) writer.message(3, (inner) => writePrice(inner, bill.partial));
}

function readBill(reader) {
  const bill = { requestorAccount: undefined, partial: undefined };
  while (reader.next()) {
    if (reader.field === 1) bill.requestorAccount = readKey(reader.message());
    else if (reader.field === 3) bill.partial = readPrice(reader.message());
  }
  return bill;
}

function writePrice(writer, price) {
  if (price.currency) writer.string(1, price.currency);
  if (price.nativeAmount) writer.double(2, price.nativeAmount);
}

function readPrice(reader) {
  const price = { currency: "", nativeAmount: 0 };
  while (reader.next()) {
    if (reader.field === 1) price.currency = reader.string();
    else if (reader.field === 2) price.nativeAmount = reader.double();
  }
  return price;
}

function writeKey(writer, key) {
  if (key.value.length) writer.bytes(1, key.value);
}

function readKey(reader) {
  const key = { value: NO_BYTES };
  while (reader.next()) {
    if (reader.field === 1) key.value = reader.bytes();
  }
  return key;
}
