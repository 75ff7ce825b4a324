import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { fromHex, toHex, Writer } from "barewire";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { CLI } from "../cli/run.ts";
import releasedLinks from "../released/stored/links.json";
import { launch } from "./browser.js";

const FILE = pathToFileURL("dist/playground.html").href;
const browser = await launch();
afterAll(() => browser.close());

/** Any error on the page, and any request beyond the page itself, fails the test. */
async function open(keys?, { url = FILE, ...options } = {}) {
  const context = await browser.newContext({ permissions: ["clipboard-read", "clipboard-write"], ...options });
  const page = await context.newPage();
  const problems = [];
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("console", (line) => line.type() === "error" && problems.push(line.text()));
  page.on(
    "request",
    (request) => /^(blob|data):/.test(request.url()) || request.isNavigationRequest() || problems.push(request.url()),
  );
  onTestFinished(async () => {
    await context.close();
    expect(problems).toEqual([]);
  });
  const settle = (timeout = 10_000) => page.locator('#tree[aria-busy="false"]').waitFor({ timeout });
  await page.goto(
    typeof keys === "string" ? url + keys : keys ? `${url}#${new URLSearchParams({ v: "1", ...keys })}` : url,
  );
  await settle();
  return {
    page,
    settle,
    text: (selector) =>
      page
        .locator(selector)
        .innerText()
        .then((text) => text.replace(/\s+/g, " ").trim()),
    texts: (selector) =>
      page
        .locator(selector)
        .allInnerTexts()
        .then((texts) => texts.map((text) => text.replace(/\s+/g, " "))),
    fill: (selector, text) => page.fill(selector, text).then(() => settle()),
    click: (selector) => page.click(selector).then(() => settle()),
    async copy(name) {
      await page.evaluate(() => navigator.clipboard.writeText(""));
      await page.getByRole("button", { name, exact: true }).click();
      await expect.poll(() => page.evaluate(() => navigator.clipboard.readText()), { timeout: 5000 }).not.toBe("");
      return page.evaluate(() => navigator.clipboard.readText());
    },
  };
}

test("the command serves it on loopback", async () => {
  const child = spawn(process.execPath, [CLI, "playground"]);
  onTestFinished(() => void child.kill());
  const [url] = await once(createInterface(child.stdout), "line");
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+$/);
  expect(await (await open({ input: "089601" }, { url })).text("#tree")).toBe("1 int64 150");
  expect((await fetch(`${url}/package.json`)).status).toBe(404);
});

test("it takes the command's forms, pasted or dropped, and streams", async () => {
  const { page, fill, text, settle } = await open({});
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
  const dataTransfer = await page.evaluateHandle(
    (bytes) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([new Uint8Array(bytes)], "frames.bin"));
      return transfer;
    },
    [...fromHex("0000000002 0801 0000000002 1002")],
  );
  await page.dispatchEvent("main", "drop", { dataTransfer });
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
  expect(await texts(".byte.lit")).toEqual(["0a", "02", "68", "69"]);
  await page.hover("#byte-3");
  expect(await texts(".field.lit")).toEqual(["2 message 4 bytes"]);
  await page.hover("h1");
  await page.focus("#grid");
  await page.keyboard.press("End");
  expect(await texts(".field.lit")).toEqual(['1 string "hi"']);
  await page.keyboard.press("Tab");
  await page.keyboard.press("ArrowLeft");
  expect([await texts(".byte.lit"), await page.getAttribute("#tree", "aria-activedescendant")]).toEqual([
    ["12", "04", "0a", "02", "68", "69"],
    "field-1",
  ]);
});

test("a tag, a varint, a float and an item of a run are worked out bit by bit", async () => {
  const { click, text } = await open({ input: "089601 150000c03f 1a03038e02", as: "3:int64" });
  expect(await text("#steps")).toMatch(/0001 field 1 000 VARINT.*1 more 0010110 .*22 \+ 1 × 128 = 150/);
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

test("typing a value or the notation changes the bytes, and a slip loses nothing", async () => {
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

test("Back brings again what an edit or an example replaced, and no box is left stale", async () => {
  const stream = "0000000002 0801 0000000002 1002";
  const { page, fill, settle } = await open({ input: stream });
  await fill("#value", "7");
  await fill("#notation", "1: 8");
  await page.selectOption("#presets", "varint 150");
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

test("a .proto file or a Code message gives names and JSON", async () => {
  const { page, fill, text, settle } = await open({ input: "0801" });
  await fill("#proto", 'syntax = "proto3"; message M { sint32 air_temp = 1; message Inner {} }');
  expect([await text("#tree"), JSON.parse(await page.inputValue("#json"))]).toEqual([
    "1 air_temp sint32 -1",
    { airTemp: -1 },
  ]);
  await page.selectOption("#type", "code.GetStatusResponse");
  await settle();
  expect(JSON.parse(await page.inputValue("#json"))).toEqual({ exists: true });
  await fill("#proto", "message M { optional strng a = 1; }");
  expect([await text("#proto-note"), await text("#tree")]).toEqual([
    expect.stringMatching(/^line 1, column 22: .*"string"/),
    "1 int64 1",
  ]);
});

test("an import that only options use is a warning, and one that a type needs is an error", async () => {
  const { fill, text } = await open({ input: "0801" });
  await fill("#proto", 'import "rules.proto"; message M { optional sint32 a = 1 [(rule) = 1]; }');
  expect([await text("#proto-note"), await text("#tree")]).toEqual([
    expect.stringMatching(/named by M\. Warning: .*rules\.proto/),
    "1 a sint32 -1",
  ]);
  await fill("#proto", 'import "rules.proto"; message M { optional Rule a = 1; }');
  expect(await text("#proto-note")).toContain('no type "Rule", and the import "rules.proto" was not found');
});

test("broken bytes show what was read, where it stopped and why; a second input shows the diff", async () => {
  const { fill, text, texts } = await open({ input: "089601 000000" });
  expect([await text("#tree"), await texts(".byte.unread")]).toEqual(["1 int64 150", ["00", "00", "00"]]);
  expect(await text("#broken")).toMatch(/offset 3.*zero padding/);
  await fill("#input", "0801 1002");
  await fill("#other", "1002 0801");
  expect([await text("#diff"), await texts("#broken:visible, #unread-key:visible")]).toEqual([
    expect.stringMatching(/^same meaning, other bytes.*order/),
    [],
  ]);
});

test("the signed range is marked, and an edit inside it breaks the signature", async () => {
  const { page, click, fill, text, texts, settle } = await open();
  expect([await text(".badge"), (await texts(".byte.signed")).length]).toEqual(["✓ signed", 54]);
  await click('.field:has-text("native_amount")');
  await fill("#value", "5");
  expect(await text(".badge")).toBe("✕ signature fails");
  const names = (await page.locator("#presets option").allTextContents()).slice(1);
  expect(names).toContain("get status envelope");
  for (const name of names) {
    await page.selectOption("#presets", name);
    await settle();
    expect(await page.locator(".field").count(), name).toBeGreaterThan(0);
  }
});

test("it copies hex, base64, JSON, code and a link that restores the state", async () => {
  const { copy, click, fill } = await open({ input: "0803" });
  await click('input[value="sint32"]');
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
    expect.stringContaining("other values"),
  ]);
});

test("a stored link of version 1 opens whole", async () => {
  const { text } = await open(releasedLinks[1].fragment);
  expect([await text("#tree"), await text("#diff")]).toEqual(["1 a sint32 -2", "same bytes"]);
});

test("text from the data is never markup", async () => {
  const markup = '<img src=x onerror="alert(1)"></textarea><b>';
  const input = toHex(new Writer().string(1, markup).finish());
  const { page, text } = await open({ input, proto: markup, type: markup, other: markup, as: `${markup}:${markup}` });
  expect([await text("#tree"), await page.locator("img, b").count()]).toEqual([
    expect.stringContaining("<img src=x"),
    0,
  ]);
});

test("it has a dark side, and fits a phone", async () => {
  const colours = [];
  for (const colorScheme of ["light", "dark"]) {
    const { page, click } = await open(undefined, { colorScheme, viewport: { width: 340, height: 700 } });
    await click('.field:has-text("native_amount")');
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(340);
    colours.push(await page.evaluate(() => getComputedStyle(document.body).backgroundColor));
  }
  expect(colours[0]).not.toBe(colours[1]);
});

test("5 MB do not block the page, and their last byte can be reached", { timeout: 180_000 }, async () => {
  const writer = new Writer();
  for (let index = 0; index < 100_000; index++)
    writer.message(1, (item) =>
      item.int32(1, index).string(2, `the name of this item, which is ${index}`.padEnd(42, ".")),
    );
  const { page, text, settle } = await open({});
  await page.evaluate(() => {
    window.longest = 0;
    new PerformanceObserver((list) => {
      for (const { duration } of list.getEntries()) window.longest = Math.max(window.longest, duration);
    }).observe({ type: "longtask" });
  });
  const buffer = Buffer.from(writer.finish());
  await page.setInputFiles("#file", { name: "large.bin", mimeType: "application/octet-stream", buffer });
  await page.getByText("so far").waitFor();
  // Playwright itself is slow to hand over the file.
  await page.evaluate(() => Object.assign(window, { longest: 0 }));
  await settle(150_000);
  await page.focus("#grid");
  await page.keyboard.press("End");
  expect([buffer.length > 4.9e6, await text("#count"), await text(".field.lit")]).toEqual([
    true,
    "300,000 fields",
    expect.stringContaining("99999"),
  ]);
  expect(await page.locator(`#byte-${buffer.length - 1}`).isVisible()).toBe(true);
  expect(await page.locator(".byte, .field").count()).toBeLessThan(300);
  expect(await page.evaluate(() => window.longest)).toBeLessThan(1000);
});
