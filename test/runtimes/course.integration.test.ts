import { openInput } from "barewire/inspect";
import { expect, test } from "vitest";
import { readGuide } from "../../web/playground/course/guide.ts";
import { blocksOf, bytesOf, GUIDE } from "../helpers/guide.ts";
import { accessibilityFaults } from "./browser.js";
import { open as openPlayground } from "./open-playground.js";

const steps = readGuide(GUIDE);

async function open(fragment, options = {}) {
  const playground = await openPlayground(fragment, options);
  const { page, settle, text } = playground;
  return {
    ...playground,
    press: (name) =>
      page
        .locator("#course")
        .getByRole("button", { name })
        .click()
        .then(() => settle()),
    async answer(typed) {
      await page.fill("#course-answer", typed);
      await page.press("#course-answer", "Enter");
      return text("#course-verdict");
    },
  };
}

function isInView(page, selector) {
  const observe = (target) =>
    new Promise((resolve) => {
      new IntersectionObserver(([entry]) => resolve(entry.intersectionRatio > 0.99)).observe(target);
    });
  return page.locator(selector).evaluate(observe);
}

/** For each step: a wrong answer, a part of its explanation, and a right answer. */
const ANSWERS = [
  ["2c 02", "set the top bit of the first byte", "0xAC 0x02"],
  ["40, 200", "40 is the whole tag", "field 5 = 200"],
  ["12 01 35", 'field text: the value is "5" in yours but "5€" in the goal', '"120435E282AC"'],
  ["45", "yours 10 5a given 10 2d", "−23"],
  ["513", "Not yet. The byte 02 comes first, so it is the lowest. With your value", "0x102"],
  ["1a 04 08 ac 02", "expected 4 bytes", "1a 03 08 ac 02"],
  ["22 03 01 c8 01 03", "The length counts bytes", "20 01 20 c8 01 20 03"],
  ["10 00 18 00 20 01", "the default value is written only in yours", "20 01 18 00"],
  ["10 20", "Convert the number to hex", "10 14"],
  ["0a 01 78 1a 02 68 69 20 00", "that clears the text", "0a 01 78 1a 02 68 69"],
  ["1a 05 0a 01 78 10 05", "only a part of the answer", "1a060a0179109601 1a050a01781005"],
  ["7", "inside field 7", "count: 5"],
  ["08 01 10 02 18 03 08 05", "field z: the value is 3 in yours", "08 05 18 00"],
  ["12 04 43 68 61 74", "field method", "1204436861741a08676574436861747322020a00"],
  ["00 05 00 00 00 08 ac 02 10 01", "expected 83886080 bytes", "00 00000005 08ac021001"],
  ["0a 83 00 65 75 72 11 00 00 00 00 00 00 e0 3f", "the bytes still differ", "0a0365757211000000000000e03f"],
  ["08 07 22 02 01 02", "the last value wins", "08 05 22 02 01 02"],
];

test("the whole course, with a wrong and a right answer at each step", async () => {
  const { page, text, press, answer } = await open("");
  await page.click("#learn");
  expect(await text("#course h3")).toBe("Introduction");
  for (const { number, title, example } of steps.slice(1)) {
    const [wrong, explanation, right] = ANSWERS[number - 1];
    await press(`Next: ${title}`);
    expect(await text("#course h3")).toBe(`${number}. ${title}`);
    expect(await page.inputValue("#input")).toBe(example.input);
    expect(await page.locator("#broken").isVisible(), title).toBe(false);
    const copied = await page
      .locator("#course > .hex-listing")
      .first()
      .evaluate((block) => {
        getSelection().selectAllChildren(block);
        return `${getSelection()}`;
      });
    expect(await openInput(copied)).toEqual({ ...(await openInput(example.input)), leftOut: ["comments"] });
    // No link can be dead, and no Markdown shows through.
    expect(await page.locator("#course a").count()).toBe(0);
    expect(await page.locator("#course :is(p, li, td)").allTextContents()).not.toContainEqual(
      expect.stringMatching(/`|\*\*|\]\(|<!--/),
    );
    const verdict = await answer(wrong);
    expect(verdict).toMatch(/^✕ Not yet/);
    expect(verdict).toContain(explanation);
    expect(await text("#course-score")).toBe(`${number - 1} of 17 exercises solved.`);
    expect(await answer(right)).toMatch(/^✓ Correct/);
  }
  expect(await text("#course .ending")).toContain("You have solved all 17 exercises");
  expect(await isInView(page, "#course .ending")).toBe(true);
  // The signed payment has the most nested lengths.
  await press("Step 16");
  const clipped = (sizes) => sizes.map((size) => size.scrollWidth > size.clientWidth);
  expect(new Set(await page.locator("#tree .size").evaluateAll(clipped))).toEqual(new Set([false]));
}, 120_000);

test.each([1366, 390])(
  "at %i pixels, going to an exercise shows its question, bytes and box",
  async (width) => {
    const { page, press } = await open("#v=1&step=1", { viewport: { width, height: 768 } });
    for (const { number } of steps.slice(1)) {
      await press(`Step ${number}:`);
      if (number % 2 === 0) await press("Go to the exercise");
      else await page.focus("#course-answer");
      expect(await isInView(page, "#course-task"), `step ${number}`).toBe(true);
      expect(await page.locator("#course-answer:focus").getAttribute("placeholder")).toMatch(/^For example: /);
    }
  },
  60_000,
);

test("the page says whose bytes it shows, and where the files that the course names are", async () => {
  const { page, text, texts, press, answer, fill } = await open("#v=1&step=6");
  expect(await text("#course")).toContain("(see docs/inspect.md in the installed package)");
  expect(await texts(".origin")).toEqual(["Lesson's example", "Lesson's example"]);
  await press("Step 2:");
  await answer("5 200");
  await press("Step 2:");
  await press("Inspect the bytes");
  expect(await texts(".origin")).toEqual(["Exercise's bytes", "Exercise's bytes"]);
  await fill("#input", "0801");
  expect(await texts(".origin")).toEqual(["", ""]);
  await press("Inspect the example");
  await page.click("#course-close");
  expect(await texts(".origin")).toEqual(["", ""]);
});

test("the answer to a reading stays out of sight until the learner has tried", async () => {
  const { page, text, press, answer } = await open("#v=1&step=4");
  const inspect = page.getByRole("button", { name: "Inspect the bytes" });
  expect(await answer("no idea")).toContain("expected one number, found 0");
  expect(await inspect.isEnabled()).toBe(false);
  await answer("45");
  expect(await text("body")).not.toContain("-23");
  await press("Inspect the bytes");
  expect(await text("#tree")).toContain("-23");
  await press("Inspect the example");
  expect(await text("#tree")).not.toContain("-23");
  await page.getByText("Solution", { exact: true }).click();
  expect(await text("#course")).toContain("-23");
  expect(await text("#course-score")).toBe("0 of 17 exercises solved.");
});

test("bytes can be repaired in the playground, and an answer stays text", async () => {
  const { page, text, press, answer, fill } = await open("#v=1&step=6");
  await press("Inspect my bytes");
  expect(await page.locator("#broken").isVisible()).toBe(true);
  await fill("#input", "1a0308ac02");
  await press("Copy from playground");
  await press("Check");
  expect(await text("#course-verdict")).toMatch(/^✓ Correct/);
  await press("Step 3");
  expect(await answer("12 08 3c 62 3e 78 3c 2f 62 3e")).toContain('"<b>x</b>" in yours');
});

test("a link opens any step, and keeps an input of its own", async () => {
  const { page, text, press } = await open("#v=1&step=7&input=2001");
  expect([await text("#course h3"), await page.inputValue("#input")]).toEqual(["7. Lists and packed runs", "2001"]);
  await press("Step 15");
  await page.waitForURL(/step=grpc-frames/);
  expect(await (await open(new URL(page.url()).hash)).text("#course h3")).toBe("15. gRPC frames");
  const unknown = await open("#v=1&step=99");
  expect(await unknown.text("#toast")).toContain("a step that the course does not have");
  expect(await unknown.text("#course h3")).toBe("Introduction");
});

test("a released link and released progress keep their lessons", async () => {
  const { page, text } = await open("#v=1&step=9");
  expect(await text("#course h3")).toBe("12. Unknown fields");
  await page.evaluate(() => localStorage.setItem("barewire.course", '{"solved":[1,9,13],"lastStep":10}'));
  await page.goto(page.url().split("#")[0]);
  await page.click("#learn");
  expect(await text("#course h3")).toBe("13. One meaning, many byte strings");
  expect(await page.locator("#course nav .solved").allTextContents()).toEqual(["1", "12", "16"]);
});

test("progress survives a reload, and can be reset", async () => {
  const { page, text, press, answer } = await open("#v=1&step=1");
  await answer("ac02");
  await press("Next");
  await page.goto(page.url().split("#")[0]);
  await page.click("#learn");
  expect([await text("#course h3"), await text("#course-score")]).toEqual(["2. Tags", "1 of 17 exercises solved."]);
  await press("Step 1: Varints, solved");
  await press(/^Start/);
  page.once("dialog", (dialog) => dialog.accept());
  await press("Reset my progress");
  await page.reload();
  expect(await text("#course-score")).toBe("0 of 17 exercises solved.");
});

test("it works where storage is refused, and says so", async () => {
  const refuseStorage = () =>
    Object.defineProperty(window, "localStorage", {
      get() {
        throw new DOMException("Access is denied", "SecurityError");
      },
    });
  const { page, text, press, answer } = await open("#v=1&step=1");
  await page.addInitScript(refuseStorage);
  await page.reload();
  await answer("ac02");
  await press("Next");
  expect(await text("#course-score")).toMatch(/^1 of 17 exercises solved. This browser refuses storage/);
});

test("it works by keyboard alone", async () => {
  const { page, text } = await open("");
  const focused = () => page.evaluate(() => document.activeElement.id || document.activeElement.textContent);
  async function tabTo(name, key = "Tab") {
    for (let count = 0; count < 30 && (await focused()) !== name; count++) await page.keyboard.press(key);
    expect(await focused()).toBe(name);
  }
  for (const name of ["learn", "Next: Varints", "Hint"]) {
    await tabTo(name);
    await page.keyboard.press("Enter");
  }
  expect(await text("#course")).toContain("300 is 44 + 2 × 128");
  await tabTo("course-answer", "Shift+Tab");
  await page.keyboard.type("ac 02\n");
  expect(await text("#course-verdict")).toMatch(/^✓ Correct/);
  await tabTo("Next: Tags");
  await page.keyboard.press("Enter");
  expect(await focused()).toBe("2. Tags");
});

test.each([
  ["light", 1366],
  ["dark", 390],
])("in %s at %i pixels, axe-core finds no serious fault and nothing overflows", async (colorScheme, width) => {
  const { page, press, answer } = await open("#v=1&step=1", { colorScheme, viewport: { width, height: 768 } });
  await answer("ac02");
  expect(await accessibilityFaults(page)).toEqual([]);
  for (const step of ["Step 3", "Step 16"]) {
    await press(step);
    await answer("08");
    for (const summary of await page.locator("#course summary").all()) await summary.click();
    expect(await accessibilityFaults(page)).toEqual([]);
    expect(await page.locator("#course").evaluate((panel) => panel.scrollWidth - panel.clientWidth)).toBe(0);
  }
});

test("each hex block of the guide can be pasted into the playground", async () => {
  const { page, text, paste } = await open("");
  for (const block of blocksOf(GUIDE, "hex")) {
    const hex = bytesOf(block);
    const isBroken = ["1a0208ac02", "000500000008ac021001"].includes(hex);
    const size = hex.startsWith("00000000") ? hex.length / 2 - 5 : hex.length / 2;
    await paste("#input", block);
    expect(await text("#input-note"), block).toMatch(new RegExp(`^${size} bytes, read as hex`));
    expect(await page.locator("#broken").isVisible(), block).toBe(isBroken);
  }
}, 120_000);
