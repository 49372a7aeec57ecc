import { existsSync } from "node:fs";
import { delimiter, resolve } from "node:path";
import { chromium, type Page } from "playwright-core";

export function launchChromium() {
  const name = process.env.CHROMIUM ?? "chromium";
  const places = (process.env.PATH ?? "").split(delimiter).map((folder) => resolve(folder, name));
  const executablePath = places.find(existsSync);
  if (!executablePath) throw new Error("No Chromium. Run .ci/install-chromium, or set CHROMIUM to a browser's path.");
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}

/** Presses Tab until the focus is on the control with this text. */
export async function tabTo(page: Page, text: string) {
  for (let presses = 0; presses < 60; presses++) {
    await page.keyboard.press("Tab");
    if (await page.evaluate((wanted) => document.activeElement?.textContent === wanted, text)) return;
  }
  throw new Error(`Tab never reaches "${text}".`);
}

/** Each visible text with its WCAG contrast against what is behind it, the lowest first. */
export function contrasts(page: Page) {
  return page.evaluate(() => {
    const luminance = (colour: string) => {
      const [red, green, blue] = colour.match(/[\d.]+/g).map((value) => {
        const part = Number(value) / 255;
        return part <= 0.04045 ? part / 12.92 : ((part + 0.055) / 1.055) ** 2.4;
      });
      return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
    };
    const behind = (node: Element): string => {
      const colour = getComputedStyle(node).backgroundColor;
      return colour === "rgba(0, 0, 0, 0)" ? behind(node.parentElement) : colour;
    };
    const hasText = (node: Element) => [...node.childNodes].some((child) => child instanceof Text && child.data.trim());
    return [...document.querySelectorAll("main *")]
      .filter((node) => node.checkVisibility() && hasText(node))
      .map((node) => {
        const style = getComputedStyle(node);
        const [ink, ground] = [node instanceof SVGElement ? style.fill : style.color, behind(node)].map(luminance);
        const ratio = (Math.max(ink, ground) + 0.05) / (Math.min(ink, ground) + 0.05);
        return { text: node.textContent, ratio, isDark: ground < ink };
      })
      .sort((one, other) => one.ratio - other.ratio);
  });
}
