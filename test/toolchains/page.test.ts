import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Browser, BrowserContextOptions, Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { findRepository } from "../../scripts/core/repository.ts";
import type { CoverageResult } from "../../scripts/testing/coverage/result.ts";
import { writePage } from "../../scripts/testing/coverage/show/page.ts";
import { saveReport } from "../../scripts/testing/coverage/show/save.ts";
import { makeContext } from "../support/helper.ts";
import { makeFolder } from "../support/repository.ts";
import { business, gap, judged, resultOf, resultSaying, run } from "../testing/coverage/show-results.ts";
import { contrasts, launchChromium, tabTo } from "./page-browser.ts";

let browser: Browser;
let shop: string;
/** Requests and errors, of which no test may cause any. */
let incidents: string[] = [];

const detail = () => ({ covered: [1, 2], uncovered: [3, 5], branches: [{ line: 2, covered: 1, total: 2 }] });

async function build(root: string, result: CoverageResult) {
  const files = result.files.map((file) => ({ ...file, detail }));
  const path = join(root, "page.html");
  await writePage(makeContext("testing", root), findRepository(root), result, files, path);
  return pathToFileURL(path).href;
}

async function open(url: string, options: BrowserContextOptions = {}) {
  const page = await browser.newPage({ offline: true, ...options });
  page.on(
    "request",
    (request) => void (request.url().split("#")[0] === url.split("#")[0] || incidents.push(request.url())),
  );
  page.on("console", (message) => incidents.push(message.text()));
  page.on("pageerror", (error) => incidents.push(error.message));
  await page.goto(url);
  return page;
}

const fileNames = (page: Page) => page.locator("#files tbody code").allTextContents();

async function openFile(page: Page, path: string) {
  await page.locator("#files").getByRole("link", { name: path }).click();
  await page.locator("#source").waitFor();
}

beforeAll(async () => {
  browser = await launchChromium();
  const source = "pay()\nif (late) fine()\nrefund()\n// note\npanic()\n";
  const root = makeFolder({ "pay.js": source, "cart.js": source, "tax.js": source });
  const change = { covered: 1, total: 2, changedLines: [1, 3], uncoveredLines: [3], risk: business, belowTarget: true };
  const files = [judged("cart.js", 10, 10), judged("pay.js", 2, 4), judged("tax.js", 9, 100)];
  const save = (covered: number) =>
    saveReport(makeContext("testing", root), findRepository(root), resultOf([judged("pay.js", covered, 10)]));
  await save(1);
  await save(3);
  const result = resultOf(files, {
    runs: [{ ...run("failed", ["adds tax"]), folder: "." }],
    stale: ["pay.js"],
    unreported: ["new.js"],
    diff: {
      base: "main",
      mergeBase: "abc",
      covered: 1,
      total: 2,
      files: [{ ...change, path: "pay.js", reported: true }],
    },
    gaps: [gap("pay.js", { lastLine: 3 })],
    accepted: [{ path: "pay.js", function: null, reason: "cannot happen", line: 5, lastLine: 5 }],
    written: [await save(2)],
  });
  shop = await build(root, result);
});

afterEach(async () => {
  for (const context of browser.contexts()) await context.close();
  const seen = incidents;
  incidents = [];
  expect(seen).toEqual([]);
});
afterAll(() => browser?.close());

test("the keyboard alone sorts, opens a file, walks its gaps and comes back", async () => {
  const page = await open(shop);
  expect(await fileNames(page)).toEqual(["pay.js", "tax.js", "cart.js", "new.js"]);
  await tabTo(page, "Lines");
  await page.keyboard.press("Enter");
  expect(await fileNames(page)).toEqual(["tax.js", "pay.js", "cart.js", "new.js"]);
  await page.keyboard.press("Space");
  expect(await fileNames(page)).toEqual(["cart.js", "pay.js", "tax.js", "new.js"]);
  expect(await page.locator("[aria-sort=descending]").allTextContents()).toEqual(["Lines"]);

  await tabTo(page, "pay.js");
  expect(await page.locator(":focus").evaluate((node) => getComputedStyle(node).outlineWidth)).toBe("3px");
  await page.keyboard.press("Enter");
  await page.locator("#source").waitFor();
  await tabTo(page, "Next gap");
  for (const position of ["Gap 1 of 2, line 2", "Gap 2 of 2, line 3", "Gap 1 of 2, line 2"]) {
    await page.keyboard.press("Enter");
    expect(await page.locator("#position").textContent()).toBe(position);
  }
  await page.keyboard.press("Escape");
  await page.locator("#files").waitFor();
  expect(await page.locator("#files a:focus").allTextContents()).toEqual(["pay.js"]);
});

test("every state of a line has a sign and a name, with colours taken away", async () => {
  const page = await open(shop, { forcedColors: "active" });
  await openFile(page, "pay.js");
  const rows = await page.locator("#source tr").allInnerTexts();
  expect(rows.map((row) => row.replace(/\s+/g, " "))).toEqual([
    "1 + ✓ pay()",
    "2 ◐ if (late) fine()1 of 2 branches",
    "3 + ✗ refund()",
    "4 // note",
    "5 ~ panic()accepted: cannot happen",
  ]);
  expect(await page.locator("#source [role=img]").evaluateAll((signs) => signs.map((sign) => sign.ariaLabel))).toEqual([
    "changed",
    "covered",
    "partly covered",
    "changed",
    "uncovered",
    "accepted",
  ]);
  expect(await page.locator("#stale").isVisible()).toBe(true);
});

test.each(["light", "dark"] as const)("all text has a contrast of 4.5 or more in %s", async (colorScheme) => {
  const page = await open(shop, { colorScheme });
  const overview = await contrasts(page);
  await openFile(page, "pay.js");
  for (const texts of [overview, await contrasts(page)]) {
    expect(texts.length).toBeGreaterThan(20);
    expect(texts.filter(({ ratio, isDark }) => ratio < 4.5 || isDark !== (colorScheme === "dark"))).toEqual([]);
  }
});

test("the trend has each saved report and this run once, and a gap leads to its line", async () => {
  const page = await open(shop);
  expect(await page.locator("#trend td:nth-child(3)").allTextContents()).toEqual([
    "18.4% (21 of 114)",
    "30.0% (3 of 10)",
    "10.0% (1 of 10)",
  ]);
  await page.getByRole("link", { name: "pay.js:3" }).click();
  expect(await page.locator("#source [aria-current] code").textContent()).toBe("refund()");
  await page.goBack();
  await page.locator("#files").waitFor();
});

test("the file table fits a small laptop's width", async () => {
  const page = await open(shop, { viewport: { width: 1024, height: 700 } });
  const { x, width } = await page.locator("#files").boundingBox();
  expect(x + width).toBeLessThanOrEqual(1004);
});

test("a phone's width needs no sideways scrolling of the page", async () => {
  const page = await open(shop, { viewport: { width: 360, height: 700 } });
  const width = () => page.evaluate(() => document.documentElement.scrollWidth);
  expect(await width()).toBe(360);
  await openFile(page, "pay.js");
  expect(await width()).toBe(360);
});

test("markup in source, paths, reasons and bug text stays text", async () => {
  const path = `"'><img src=x onerror=console.log(1)> #&%41+.js`;
  const source = "</script><script>console.log(2)</script>\n<!--<script>\n<img src=x> &lt; $& \u2028";
  const page = await open(await build(makeFolder({ [path]: source }), resultSaying([path])));
  expect(await page.title()).toBe(`Coverage of ${path}`);
  await page.getByRole("link", { name: `${path}:3-5` }).click();
  await page.locator("#source").waitFor();
  expect(await page.locator("#source code").allTextContents()).toEqual(source.split("\n"));
  expect(await page.locator("img, main script").count()).toBe(0);
});

test("thousands of files show in parts, while sorting and filtering see them all", async () => {
  const files = Array.from({ length: 5000 }, (_, at) => judged(`f${at}.js`, at, 5000));
  const page = await open(await build(makeFolder(), resultOf(files)));
  expect(await page.locator("#shown").textContent()).toBe("Showing 200 of 5000");
  await page.locator("#more").press("Enter");
  expect(await page.locator("tr:focus code").textContent()).toBe("f200.js");
  await page.locator("#files th button", { hasText: "Uncovered" }).click();
  expect((await fileNames(page))[0]).toBe("f4999.js");
  await page.locator("#filter").fill("F1234");
  expect(await fileNames(page)).toEqual(["f1234.js"]);
});
