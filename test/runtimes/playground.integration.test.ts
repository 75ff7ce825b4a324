import { spawn } from "node:child_process";
import { once } from "node:events";
import { resolve } from "node:path";
import { createInterface } from "node:readline";
import { gzipSync } from "node:zlib";
import { fromHex, toBase64, toHex, Writer } from "barewire";
import { expect, onTestFinished, test } from "vitest";
import { CLI } from "../helpers/cli.ts";
import releasedLinks from "../released/aca6de6/stored/links.json";
import { eventually, open } from "./open-playground.js";

async function serve() {
  const child = spawn(process.execPath, [CLI, "playground"]);
  onTestFinished(() => void child.kill());
  const [url] = await once(createInterface(child.stdout), "line");
  return url;
}

test("the command serves it on loopback", async () => {
  const url = await serve();
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+$/);
  expect(await (await open({ input: "089601" }, { url })).text("#tree")).toBe("1 int64 150");
  expect((await fetch(`${url}/package.json`)).status).toBe(404);
});

test("the served page takes a dropped folder, and the page from disk says that it cannot", async () => {
  async function dropFolder(options) {
    const opened = await open({ input: "0801" }, options);
    const session = await opened.page.context().newCDPSession(opened.page);
    const data = { items: [], files: [resolve("test/schema/protos")], dragOperationsMask: 1 };
    for (const type of ["dragEnter", "dragOver", "drop"]) {
      await session.send("Input.dispatchDragEvent", { type, x: 900, y: 150, data });
    }
    return opened;
  }
  const served = await dropFolder({ url: await serve() });
  await eventually(() => served.text("#proto-note")).toContain("read as corner.");
  expect(await served.text("#files")).toContain("protos/modern.proto");
  await served.page.getByLabel("Schema file", { exact: true }).selectOption("protos/modern.proto");
  expect(await served.page.inputValue("#proto")).toContain("message Modern");
  await served.page.getByRole("button", { name: "Remove all 5 files" }).click();
  await eventually(() => served.text("#tree")).toBe("1 int64 1");
  const fromDisk = await dropFolder();
  await eventually(() => fromDisk.text("#toast")).toContain("cannot read folders");
});

test("it takes the command's formats, pasted or dropped, and streams", async () => {
  const { page, drop, fill, text, settle } = await open({});
  for (const form of [
    "08 96 01",
    "CJYB",
    "[8, 150, 1]",
    "\\x08\\x96\\x01",
    gzipSync(fromHex("089601")).toString("base64"),
  ]) {
    await fill("#input", form);
    expect(await text("#tree"), form).toBe("1 int64 150");
  }
  await drop("main", { "frames.bin": fromHex("0000000002 0801 0000000002 1002") });
  await page.selectOption("#message", "1");
  await settle();
  expect([await text("#input-note"), await text("#tree")]).toEqual([
    "2 bytes, read as hex, 2 gRPC frames",
    "2 int64 2",
  ]);
  await fill("#input", "089");
  expect(await text("#input-note")).toContain("odd");
});

test("pointing at or moving through either view lights up the other", async () => {
  const { page, texts } = await open({ input: "089601 12040a026869" });
  await page.hover("#field-2");
  expect(await texts(".byte.highlighted")).toEqual(["0a", "02", "68", "69"]);
  await page.hover("#byte-3");
  expect(await texts(".field.highlighted")).toEqual(["2 message 4 bytes"]);
  await page.hover("h1");
  await page.focus("#grid");
  await page.keyboard.press("End");
  expect(await texts(".field.highlighted")).toEqual(['1 string "hi"']);
  await page.keyboard.press("Tab");
  await page.keyboard.press("ArrowLeft");
  expect([await texts(".byte.highlighted"), await page.getAttribute("#tree", "aria-activedescendant")]).toEqual([
    ["12", "04", "0a", "02", "68", "69"],
    "field-1",
  ]);
});

test("a tag, a varint, a float and an item of a run are worked out bit by bit", async () => {
  const { click, text } = await open({ input: "089601 150000c03f 1a03038e02", as: "3:int64" });
  expect(await text("#steps")).toMatch(/0001 field 1 000 VARINT.*22 \+ 1 × 128 = 150/);
  await click("#field-1");
  expect(await text("#steps")).toMatch(/0 sign 01111111 exponent 127.*\+\(1 \+ 0\.5\) × 2\^\(127 − 127\) = 1\.5/);
  await click("#byte-12");
  expect(await text("#steps")).toContain("14 + 2 × 128 = 270");
});

test("a field switches among its readings", async () => {
  const { click, text, texts } = await open({ input: "0a021003", as: "1:message" });
  await click("#field-1");
  await click('input[value="sint32"]');
  expect([await texts(".field"), await text("#steps")]).toEqual([
    ["1 message 2 bytes", "2 sint32 -2"],
    expect.stringContaining("stands for -2"),
  ]);
  await click("#field-0");
  await click('input[value="bytes"]');
  expect(await texts(".field")).toEqual(["1 bytes 1003"]);
});

test("typing a value or the notation changes the bytes, and a typo loses nothing", async () => {
  const { page, click, fill, text, settle } = await open({ input: "0801 1204 0a026869 1204 0a026869" });
  await click("#field-4");
  await page.locator("#value").pressSequentially("!".repeat(130));
  await settle();
  const long = await page.inputValue("#value");
  const item = (value) => (inner) => inner.string(1, value);
  expect([long.length, await page.inputValue("#input")]).toEqual([
    132,
    toHex(new Writer().int32(1, 1).message(2, item("hi")).message(2, item(long)).finish()),
  ]);
  await click("#notation-tab");
  await fill("#notation", "1: 150");
  await fill("#notation", "1: {");
  expect([await page.inputValue("#input"), await text("#notation-note")]).toEqual([
    "089601",
    expect.stringContaining("line 1"),
  ]);
  await fill("#value", "1.5");
  expect([await page.inputValue("#input"), await text("#value-note")]).toEqual([
    "089601",
    expect.stringContaining("expected an integer"),
  ]);
});

test("Back restores what an edit or an example replaced, and no box is left stale", async () => {
  const stream = "0000000002 0801 0000000002 1002";
  const { page, fill, settle } = await open({ input: stream });
  await fill("#value", "7");
  await page.click("#notation-tab");
  await fill("#notation", "1: 8");
  await page.selectOption("#examples", "varint 150");
  await settle();
  expect([await page.inputValue("#notation"), await page.inputValue("#value")]).toEqual(["1: 150", "150"]);
  for (const input of ["0808", stream]) {
    await expect
      .poll(async () => new URLSearchParams(new URL(page.url()).hash).get("input"))
      .toBe(await page.inputValue("#input"));
    await page.goBack();
    await expect.poll(() => page.inputValue("#input")).toBe(input);
  }
});

test("broken bytes show what was read, where it stopped and why; a second input shows the diff", async () => {
  const { click, fill, text, texts } = await open({ input: "089601 000000" });
  expect([await text("#tree"), await texts(".byte.unread")]).toEqual(["1 int64 150", ["00", "00", "00"]]);
  expect(await text("#broken")).toMatch(/offset 3.*zero padding/);
  await fill("#input", "0801 1002");
  await click("#compare-tab");
  await fill("#other", "1002 0801");
  expect([await text("#diff"), await texts("#broken:visible, #unread-key:visible")]).toEqual([
    expect.stringMatching(/^same meaning, different bytes.*order/),
    [],
  ]);
});

test("the signed range is marked, and an edit inside it breaks the signature", async () => {
  const { page, click, fill, text, texts, settle } = await open();
  await page.selectOption("#examples", "a signed payment").then(() => settle());
  expect([await text(".badge"), (await texts(".byte.signed")).length]).toEqual(["✓ signed", 54]);
  await click("#byte-47");
  await fill("#value", "5");
  expect(await text(".badge")).toBe("✕ signature fails");
  const names = (await page.locator("#examples option").allTextContents()).slice(1);
  expect(names).toContain("get status envelope");
  for (const name of names) {
    await page.selectOption("#examples", name);
    await settle();
    expect(await page.locator(".field").count(), name).toBeGreaterThan(0);
  }
});

test("it copies hex, base64, JSON, code and a link that restores the state", async () => {
  const { copy, click, fill } = await open({ input: "0803" });
  await click('input[value="sint32"]');
  await click("#compare-tab");
  await fill("#other", "0805");
  expect([await copy("Hex"), await copy("Base64"), JSON.parse(await copy("JSON")).message]).toEqual([
    "0803",
    "CAM=",
    { 1: 3 },
  ]);
  expect(await copy("Writer code")).toContain(".sint32(1, -2)");
  const again = await open(new URL(await copy("Link")).hash);
  expect([await again.text("#tree"), await again.text("#diff")]).toEqual([
    "1 sint32 -2",
    expect.stringContaining("different values"),
  ]);
});

test("every released link opens with the meaning that it had", async () => {
  const trees = [
    "1 int64 150",
    "1 a sint32 -2",
    '1 word string "hé"',
    "1 exists bool true",
    "1 message 2 bytes 2 sint32 -2 3 bytes 41",
  ];
  const { page, text } = await open();
  for (const [index, { fragment, state }] of releasedLinks.entries()) {
    await page.goto(new URL(fragment, page.url()).href);
    await eventually(() => text("#tree")).toBe(trees[index]);
    await eventually(() => text("#diff")).toBe(state.other ? "same bytes" : "");
  }
});

test("markup in data, a field name, a file name or an error is shown as text", async () => {
  const markup = '<img src=x onerror="alert(1)"></textarea><b>';
  const input = toHex(new Writer().string(1, markup).finish());
  const broken = await open({ input, proto: markup, type: markup, other: markup, as: `${markup}:${markup}` });
  expect([await broken.text("#tree"), await broken.text("#diff")]).toEqual([
    expect.stringContaining("<img src=x"),
    expect.stringContaining("<img src=x"),
  ]);
  const proto = 'import "<b>.proto"; message M { optional string a = 1 [json_name = "<b>"]; }';
  const named = await open({ input, "file.<img>.proto": proto, type: "M" });
  expect([await named.text("#files"), await named.page.inputValue("#json")]).toEqual([
    expect.stringMatching(/Add <b>\.proto <img>\.proto/),
    expect.stringContaining('"<b>"'),
  ]);
  await named.fill("#json", '{"<img>": 1}');
  expect(await named.text("#json-note")).toContain("<img>");
  const field = (inner) => inner.string(1, "<b>x</b>").int32(3, 1).int32(4, 1).int32(5, 9);
  const set = new Writer().message(1, (file) =>
    file.string(1, "a.proto").message(4, (type) => type.string(1, "M").message(2, field)),
  );
  const described = await open({ input, protoset: toBase64(set.finish(), { url: true }), type: "M" });
  expect(await described.text("main")).toContain("<b>x</b>");
  for (const { page } of [broken, named, described]) expect(await page.locator("img, b").count()).toBe(0);
});

const HELLO = "0a0568656c6c6f12070a05776f726c641803";
const HELLO_TREE = '1 string "hello" 2 message 7 bytes 1 string "world" 3 int64 3';

test("a new input drops all that an example brought, and Back restores it", async () => {
  const { page, choose, drop, fill, paste, text } = await open();
  const leftovers = () => Promise.all(["#proto", "#type", "#other", "#examples"].map((box) => page.inputValue(box)));
  const expectOnlyHello = async () => {
    await eventually(() => text("#tree")).toBe(HELLO_TREE);
    expect([await leftovers(), await page.isVisible("#broken")]).toEqual([["", "", "", ""], false]);
  };
  await paste("#input", HELLO);
  await expectOnlyHello();
  await page.goBack();
  await eventually(() => text("#tree")).toContain("1 id int32 150");

  await choose("#examples", "one meaning in other bytes");
  await drop("header", { "hello.bin": fromHex(HELLO) });
  await expectOnlyHello();

  await choose("#examples", "a signed payment");
  await page.waitForURL(/SendMessageRequest/);
  await page.reload();
  await eventually(() => text(".badge")).toBe("✓ signed");
  await fill("#input", HELLO);
  await expectOnlyHello();
});

test("Back works at once after a change", async () => {
  const { page, text } = await open({ input: "089601" });
  await page.evaluate(async () => {
    const examples = document.querySelector("#examples");
    examples.value = "a signed payment";
    examples.dispatchEvent(new Event("input", { bubbles: true }));
    await new Promise((resolve) => setTimeout(resolve));
    if (document.querySelector("#input").value === "089601") throw new Error("the example was not loaded");
    history.back();
  });
  await eventually(() => page.inputValue("#input")).toBe("089601");
  await eventually(() => text("#tree")).toBe("1 int64 150");
});

test("a change leaves no late write of the address, which could undo Back", async () => {
  const { page } = await open({ input: "089601" });
  const lateWrites = await page.evaluate(async () => {
    const examples = document.querySelector("#examples");
    examples.value = "a signed payment";
    examples.dispatchEvent(new Event("input", { bubbles: true }));
    await new Promise((resolve) => setTimeout(resolve));
    const links = [];
    history.replaceState = (_state, _title, link) => links.push(link);
    // Timers fire in order, so the page's own, of 200 ms, comes first.
    await new Promise((resolve) => setTimeout(resolve, 300));
    return links;
  });
  expect(lateWrites).toEqual([]);
});

test("a small change, JSON, or a schema of the user's own keeps the type", async () => {
  const { page, choose, fill, paste, settle, text } = await open();
  await page.press("#input", "ControlOrMeta+End");
  await page.keyboard.press("Backspace");
  await page.keyboard.type("1");
  await settle();
  expect(await text("#tree")).toContain("amount float 14");
  await paste("#input", '{"id": 7}');
  expect(await text("#tree")).toBe("1 id int32 7");
  await choose("#type", "Price");
  await fill("#input", "0a0165");
  expect(await text("#tree")).toBe('1 currency string "e"');
  await fill("#input", "0a01ff");
  expect(await text("#broken")).toContain("another type than Price");
});

test("each caption says what the bits beside it are", async () => {
  const { page, click } = await open({ input: "089601 800101 1a0368c3a9 2578563412 2b08012c", as: "4:fixed32" });
  const stacks = () =>
    page.$$eval("#steps .stack", (all) =>
      all.map((stack) => ({
        hex: stack.querySelector(".hex").textContent,
        groups: Array.from(stack.querySelectorAll(".group"), (group) => [...group.children].map((c) => c.textContent)),
      })),
    );
  expect((await stacks())[2]).toEqual({
    hex: "0x96",
    groups: [
      ["1", "more"],
      ["0010110", "22"],
    ],
  });
  for (const field of [0, 1, 2, 3, 4]) {
    await click(`#field-${field}`);
    const shown = await stacks();
    expect(shown.length).toBeGreaterThan(2);
    for (const { hex, groups } of shown) {
      const bits = groups.map(([box]) => box.replaceAll(" ", "")).join("");
      if (hex) expect(BigInt(`0b${bits}`)).toBe(BigInt(hex.replaceAll(" 0x", "")));
      for (const [box, caption] of groups) {
        const number = /^(?:field )?(\d+)$/.exec(caption);
        if (number) expect(Number.parseInt(box, 2)).toBe(Number(number[1]));
      }
    }
  }
});

test("a lone varint is shown with its bits, and can be edited and read as another type", async () => {
  const { page, click, fill, text } = await open();
  const varints = { 9601: 150, "00": 0, "01": 1, "7f": 127, ac02: 300, ffffffffffffffffff01: 2n ** 64n - 1n };
  for (const [hex, value] of Object.entries(varints)) {
    await fill("#input", hex);
    expect([await text("#tree"), await page.isVisible("#broken")], hex).toEqual([`varint uint64 ${value}`, false]);
  }
  await fill("#input", "96   1 0010110   more follows; 22\n01   0 0000001   the last; 1 × 128");
  expect(await text("#steps")).toMatch(/^Value 0x96 1 more 0010110 22 0x01 0 last 0000001 1 .* = 150.*not a message/);
  await click('input[value="sint32"]');
  await fill("#value", "-2");
  expect([await page.inputValue("#input"), await text("#tree")]).toEqual(["03", "varint sint32 -2"]);
  await fill("#input", "96");
  expect(await page.isVisible("#broken")).toBe(true);
});

test("the text column shows printable bytes, and selects them", async () => {
  const { click, text, texts } = await open({ input: "089601 12043c623eff", as: "2:bytes" });
  expect(await text("#grid .text")).toBe("·····<b>·");
  await click('#grid .text [data-index="6"]');
  expect([await text('.byte[aria-selected="true"]'), (await texts(".text .highlighted")).join("")]).toEqual([
    "62",
    "··<b>·",
  ]);
});

test("editing JSON changes the bytes, by name or by number, and a typo loses nothing", async () => {
  const proto = 'syntax = "proto3"; message M { sint32 a = 1; string b = 2; }';
  const { page, choose, fill, settle, text } = await open({ input: "0801 1805", proto, type: "M" });
  const boxes = () => Promise.all([page.inputValue("#input"), page.inputValue("#json"), text("#json-note")]);
  expect(await text("#json-note")).toContain("leaves out unknown fields");
  await choose("#json-style", "numbers");
  await fill("#json", (await page.inputValue("#json")).replace('"1": 1', '"1": 3'));
  expect(await page.inputValue("#input")).toBe("08031805");

  await choose("#json-style", "names");
  await fill("#json", "");
  await page.locator("#json").pressSequentially('{"b":"hi","a":2}');
  await settle();
  expect(await boxes()).toEqual(["080412026869", '{"b":"hi","a":2}', ""]);
  await fill("#json", '{"a":"x"}');
  expect(await boxes()).toEqual(["080412026869", '{"a":"x"}', expect.stringContaining("integer")]);
  await fill("#value", "9");
  expect(await boxes()).toEqual(["081212026869", expect.stringContaining('"a": 9'), ""]);
  await page.goBack();
  await eventually(() => page.inputValue("#input")).toBe("0801 1805");
});

test("JSON by field number can be edited without a schema, and pasted as the input", async () => {
  const { page, fill, text } = await open({ input: HELLO });
  const json = (await page.inputValue("#json")).replace("world", "moon");
  await fill("#json", json);
  expect(await page.inputValue("#input")).toBe("0a0568656c6c6f12060a046d6f6f6e1803");
  await page.selectOption("#examples", "a small order");
  await fill("#input", json.replace("moon", "world"));
  expect(await text("#tree")).toBe(HELLO_TREE);
});

test("5 MB do not block the page, and their last byte can be reached", { timeout: 180_000 }, async () => {
  const writer = new Writer();
  for (let index = 0; index < 100_000; index++) {
    writer.message(1, (item) =>
      item.int32(1, index).string(2, `the name of this item, which is ${index}`.padEnd(42, ".")),
    );
  }
  const { page, text, settle } = await open({});
  await page.evaluate(() => {
    window.longest = 0;
    new PerformanceObserver((list) => {
      for (const { duration } of list.getEntries()) window.longest = Math.max(window.longest, duration);
    }).observe({ type: "longtask" });
  });
  const buffer = Buffer.from(writer.finish());
  await page.setInputFiles("#input-file", { name: "large.bin", mimeType: "application/octet-stream", buffer });
  await page.getByText("so far").waitFor();
  // Playwright itself is slow to hand over the file.
  await page.evaluate(() => Object.assign(window, { longest: 0 }));
  await settle(150_000);
  await page.focus("#grid");
  await page.keyboard.press("End");
  expect([buffer.length > 4.9e6, await text("#count"), await text(".field.highlighted")]).toEqual([
    true,
    "300,000 fields",
    expect.stringContaining("99999"),
  ]);
  expect(await page.locator(`#byte-${buffer.length - 1}`).isVisible()).toBe(true);
  expect(await page.locator(".byte, .field").count()).toBeLessThan(300);
  expect(await page.evaluate(() => window.longest)).toBeLessThan(1000);
});
