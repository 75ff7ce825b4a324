import { fromHex, readFields } from "barewire";
import { expect, test } from "vitest";

test.each([`0ac801${"61".repeat(200)}`, "0a02fffe1001", "0a04ff0102031001", "090000000000 00f03f1001"])(
  "%s, after response.text(), is said to have been decoded as text",
  (hex) => {
    const damaged = new TextEncoder().encode(new TextDecoder().decode(fromHex(hex)));
    expect(() => readFields(damaged)).toThrow("decoded as text");
  },
);

test.each(["0a06efbfbd61", "0a03efbfbd10", "0a03efbfbd07", "0a03efbfbd120561", "0aefbfbd01ff"])(
  "%s was not decoded as text",
  (hex) => expect(() => readFields(fromHex(hex))).toThrow(/^(?!.*decoded as text)/),
);
