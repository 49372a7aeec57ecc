import { Problem } from "../../core/problem.ts";
import { digest } from "./seal.ts";

/** `name` and `ending` as a title that `fits`. A name that is cut gets a digest, so that it stays its own. */
export function fitTitle(name: string, ending: string, fits: (title: string) => boolean): string {
  const whole = `${name} ${ending}`.trim();
  if (fits(whole)) return whole;
  for (const letters = [...name]; letters.pop(); ) {
    const title = `${letters.join("").trim()} ${digest(name)} ${ending}`.trim();
    if (fits(title)) return title;
  }
  throw new Problem("The parent's path leaves no room for a title.", "Choose a shorter one with --parent.");
}
