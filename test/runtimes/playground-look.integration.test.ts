import { expect, test } from "vitest";
import { FILES, ORDER } from "../helpers/shop.ts";
import { accessibilityFaults } from "./browser.js";
import { eventually, open } from "./open-playground.js";

/** The selectors that match nothing, or something that the window or a scrolling box cuts off. */
function outOfView(page, selectors) {
  return page.evaluate(async (all) => {
    const ratioOf = (element) =>
      new Promise((resolve) => new IntersectionObserver(([seen]) => resolve(seen.intersectionRatio)).observe(element));
    const hidden = [];
    for (const selector of all) {
      const ratios = await Promise.all(Array.from(document.querySelectorAll(selector), ratioOf));
      if (ratios.length === 0 || ratios.some((ratio) => ratio < 0.99)) hidden.push(selector);
    }
    return hidden;
  }, selectors);
}

const VIEWS = ["#byte-0", "#field-0", "#steps .bits"];

test("it opens on a small message, and at 1366×768 each example's bytes, tree and bits are in view", async () => {
  const { page, choose, click, text } = await open();
  expect([await text("#about"), await text("#input-note")]).toEqual([
    expect.stringContaining("Paste protobuf bytes"),
    "23 bytes, read as hex",
  ]);
  for (const field of [0, 1, 2, 3, 4]) {
    await click(`#field-${field}`);
    expect(await outOfView(page, ["#about", ".byte[id]", ".field", "#steps .step"])).toEqual([]);
  }
  for (const name of (await page.locator("#examples option").allTextContents()).slice(1)) {
    await choose("#examples", name);
    expect(await outOfView(page, VIEWS), name).toEqual([]);
  }
  await choose("#examples", "one meaning in other bytes");
  expect(await text("#diff")).toMatch(/^same meaning, different bytes/);
  expect(await outOfView(page, ["#other", "#diff"])).toEqual([]);
  expect(await page.evaluate(() => document.documentElement.scrollHeight)).toBe(768);
});

test("they stay in view beside the course, even for a ten-byte varint", async () => {
  const { page } = await open({ step: "4", input: "08feffffffffffffffff011003" });
  expect(await outOfView(page, ["#course-panel", ...VIEWS])).toEqual([]);
});

const shownPanels = (page) => page.$$eval("main .panel:not([hidden])", (panels) => panels.map(({ id }) => id));
const ALWAYS = ["bytes", "fields", "inspector"];
const EVERY_PANEL = ["input-panel", "schema-panel", ...ALWAYS, "texts"];
const goTo = (title) => `#course nav [title*="${title}"]`;

test("a lesson shows the panels that it uses, and the others are a click away", async () => {
  const { page, click, fill } = await open({ step: "1" });
  expect(await shownPanels(page)).toEqual(ALWAYS);
  await fill("#value", "300");
  expect(await shownPanels(page)).toEqual(ALWAYS);
  for (const name of ["Input", "Schema", "JSON, Compare"]) {
    await page.getByRole("button", { name, exact: true, pressed: false }).press("Enter");
  }
  expect(await shownPanels(page)).toEqual(EVERY_PANEL);
  await click(goTo("gRPC frames"));
  expect(await shownPanels(page)).toEqual(["input-panel", ...ALWAYS]);
  await click(goTo("One meaning"));
  expect(await shownPanels(page)).toEqual(["schema-panel", ...ALWAYS, "texts"]);
  await fill("#other", "");
  await page.getByRole("button", { name: "Schema", exact: true, pressed: true }).click();
  expect(await shownPanels(page)).toEqual([...ALWAYS, "texts"]);
  await click("#course-close");
  expect(await shownPanels(page)).toEqual(EVERY_PANEL);
});

test("at 1366×768, no lesson has a panel beside it that scrolls", async () => {
  const { page, click } = await open({ step: "1" });
  const scrolling = () =>
    page.$$eval("html, main .frame > :first-child", (boxes) =>
      boxes.filter((box) => box.scrollHeight - box.clientHeight > 6).map((box) => box.id || box.tagName),
    );
  const count = await page.locator("#course nav button").count();
  expect(count).toBeGreaterThan(13);
  for (let place = 0; place < count; place++) {
    await click(`#course nav button >> nth=${place}`);
    expect.soft(await scrolling(), `step ${place}`).toEqual([]);
  }
});

test("on a phone, the bytes stay in view while the learner types, above a keyboard too", async () => {
  const { page, click } = await open({ step: "1" }, { viewport: { width: 390, height: 768 } });
  await click(goTo("A signed payment"));
  for (const [height, selector] of [
    [768, "#course-task"],
    [420, "#course-answer"],
  ]) {
    await page.setViewportSize({ width: 390, height });
    await page.getByRole("button", { name: "Go to the exercise" }).click();
    await page.keyboard.type("0a");
    await eventually(() => outOfView(page, ["#bytes", "#byte-0", selector])).toEqual([]);
    const [bytes, below] = [await page.locator("#bytes").boundingBox(), await page.locator(selector).boundingBox()];
    expect(bytes.y + bytes.height).toBeLessThanOrEqual(below.y);
  }
});

test("a panel that scrolls says so, until its end is reached", async () => {
  const { page, choose } = await open();
  const signs = () => page.$$eval(".more-below > :first-child", (boxes) => boxes.map(({ id }) => id));
  await choose("#examples", "a signed payment");
  await eventually(signs).toEqual(expect.arrayContaining(["input", "grid", "tree", "json"]));
  const sign = await page.$eval("#fields .frame", (frame) => getComputedStyle(frame, "::after").content);
  expect(sign).toContain("more");
  await page.press("#tree", "End");
  await eventually(signs).not.toContain("tree");
  await choose("#examples", "varint 150");
  await eventually(async () => (await signs()).filter((id) => id !== "json")).toEqual([]);
});

test("it works by keyboard alone", async () => {
  const { page, settle, text } = await open();
  const { keyboard } = page;
  async function tabTo(selector) {
    const isThere = () => page.evaluate((wanted) => document.activeElement.matches(wanted), selector);
    for (let count = 0; count < 30 && !(await isThere()); count++) await keyboard.press("Tab");
    expect(await isThere(), selector).toBe(true);
    expect(await page.evaluate(() => getComputedStyle(document.activeElement).outlineStyle)).toBe("solid");
  }
  for (const stop of ["#learn", "#examples", "#input-browse", "#input", "#type", "#proto", "#grid", "#tree"]) {
    await tabTo(stop);
  }
  await keyboard.press("End");
  await tabTo("#value");
  await keyboard.press("ControlOrMeta+a");
  await keyboard.type("2");
  await settle();
  expect(await text("#field-4")).toBe("2 amount float 2");
  await tabTo("#readings input");
  await keyboard.press("ArrowLeft");
  await eventually(() => text("#field-4")).toContain("fixed32 1073741824");
  await tabTo("#json-tab");
  await keyboard.press("ArrowLeft");
  await tabTo("#other");
  await keyboard.type("0801");
  await eventually(() => text("#diff")).toContain("different values");
  await page.press("#learn", "Enter");
  expect(await page.evaluate(() => document.activeElement.closest("#course") !== null)).toBe(true);
  await page.press("#course-close", "Enter");
  expect(await page.evaluate(() => document.activeElement.id)).toBe("learn");
});

test.each([
  ["light", 1366],
  ["dark", 1366],
  ["light", 390],
  ["dark", 340],
])("in %s at %i pixels, axe-core finds no serious fault and nothing overflows", async (colorScheme, width) => {
  const keys = { input: ORDER, "file.order.proto": FILES["shop/order.proto"], type: "?" };
  const { page, choose, click, fill } = await open(keys, { colorScheme, viewport: { width, height: 768 } });
  const states = [
    () => click("#notation-tab"),
    () => choose("#examples", "one meaning in other bytes"),
    () => choose("#examples", "a signed payment"),
    () => choose("#examples", "broken bytes"),
    () => fill("#input", ""),
  ];
  for (const enter of states) {
    await enter();
    expect(await accessibilityFaults(page), `${enter}`).toEqual([]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
  }
  const background = await page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  expect(Number(background.match(/\d+/)[0]) < 128).toBe(colorScheme === "dark");
});

test("the accessibility check does find a fault", async () => {
  const { page } = await open();
  await page.$eval("#examples", (menu) => menu.removeAttribute("aria-label"));
  expect(await accessibilityFaults(page)).toEqual([expect.stringContaining("select-name at #examples")]);
});
