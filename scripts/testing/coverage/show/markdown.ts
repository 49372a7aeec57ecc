import type { CoverageResult } from "../result.ts";
import { renderSection, sections } from "./sections.ts";

const room = 7900;
const mostRows = 15;

/** A pull request comment. The longest section gives up rows until all fit, so none crowds another out. */
export function renderMarkdown(result: CoverageResult): string {
  const parts = sections(result, { wholeScope: result.diff === null }).map((section) => {
    const shown = Math.min(section.rows.length, mostRows);
    return { section, shown, text: renderSection(section, shown) };
  });
  for (;;) {
    const comment = ["## Coverage", ...parts.map(({ text }) => text)].join("\n\n");
    const [longest] = parts
      .filter(({ section, shown }) => shown > 0 && !section.whole)
      .sort((one, other) => other.text.length - one.text.length);
    if (comment.length <= room || !longest) return comment;
    longest.shown--;
    longest.text = renderSection(longest.section, longest.shown);
  }
}
