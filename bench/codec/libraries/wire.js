import { Reader, Writer } from "barewire";
import * as FileDescriptorSet from "../by-hand/descriptors.js";
import * as Events from "../by-hand/events.js";
import * as Orders from "../by-hand/orders.js";
import * as Payment from "../by-hand/payment.js";
import * as Tile from "../by-hand/tile.js";

export function codecFor(name) {
  const { read, write } = { Payment, Tile, Orders, Events, FileDescriptorSet }[name];
  return {
    encode(value) {
      const writer = new Writer();
      write(writer, value);
      return writer.finish();
    },
    decode: (bytes) => read(new Reader(bytes)),
  };
}
