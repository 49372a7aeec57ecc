import { clip } from "../../core/words.ts";
import { codeSpan } from "./markup/markdown.ts";
import { type Line, outline } from "./outline.ts";

const criteriaLabel =
  /^[^\p{L}]{0,8}(?:acceptance criteri(?:a|on)|acceptance(?: tests?)?|success criteria|criteria|definition of done|done when|ACs?(?:[ -]?\d+(?=:.))?|DoD)(?: \([^()]*\))? ?(?::(.*))?$/iu;

/** What issue templates have the reporter tick. */
const pledge =
  /^I(?:['’](?:ve|m)| have| am| agree| confirm| searched| checked| read| understand| would| will)\b|code of conduct|existing issues/i;

/** A heading is repeated before each criterion below it. */
const longestLead = 120;

const plain = (text: string): string => text.replace(/\*+|(?<!\w)_{1,3}|_{1,3}(?!\w)/g, "").trim();

const stepOf = ({ text }: Line): string | undefined =>
  /^(scenario|background|examples|given|when|then|and|but)\b/i.exec(plain(text))?.[1]?.toLowerCase();

/** A line that stands for a heading: all in bold, or a few words and a colon. */
const isLabel = (line: Line): boolean =>
  line.kind === "text" && !stepOf(line) && /^(\*\*[^*]{1,60}(?<!\.)\*\*:?|[^.:]{1,60}:)$/.test(line.text);

const isAside = ({ kind, text }: Line): boolean =>
  kind === "text" &&
  /^((technical |dev )?notes?|out of scope|context|links?|attachments?|comments?|activity|labels?|steps to reproduce)(:|$)/i.test(
    plain(text),
  );

const cellsOf = ({ text }: Line): string[] =>
  text
    .replace(/^\||\|$/g, "")
    .split(/(?<!\\)\|/)
    .map((cell) => cell.trim());

interface Criterion {
  text: string;
  first: Line;
  /** The words above it that it continues. */
  lead: string;
  /** The last step of a scenario, other than "and" and "but". */
  step?: string;
  hasParts?: boolean;
}

function continuesScenario({ step: last }: Criterion, line: Line): boolean {
  const step = stepOf(line);
  if (!last || step === "scenario") return false;
  if (step === "given") return last === "scenario" || last === "background";
  if (step === "when") return last === "scenario" || last === "given";
  return step !== undefined || (line.kind === "row" && last !== "then");
}

/** One criterion for each list item, scenario, table row or line of prose. */
function gather(lines: Line[]): Criterion[] {
  const found: Criterion[] = [];
  let open: Criterion | undefined;
  let lead = "";
  let head: string[] | undefined;
  for (const [at, line] of lines.entries()) {
    const { kind, text, indent } = line;
    if (kind === "blank" || !text) continue;
    const step = stepOf(line);
    const isListed = kind === "item" || kind === "task";
    const isWrapped = kind === "text" && lines[at - 1]?.kind !== "blank" && /^\p{Ll}/u.test(text) && !step;
    const isBelow =
      open && indent > open.first.indent && step !== "scenario" && !(step === "given" && open.step === "then");
    if (kind !== "row") head = undefined;
    if (open && kind !== "heading" && (continuesScenario(open, line) || isBelow || isWrapped || kind === "code")) {
      const isPart = isListed && !step;
      const joint = !isPart || open.text.endsWith(":") ? " " : open.hasParts ? "; " : ": ";
      open.text += joint + (kind === "code" ? codeSpan(text) : text);
      open.hasParts ||= isPart;
      if (step && step !== "and" && step !== "but") open.step = step;
    } else if ((kind === "heading" && step !== "scenario") || isLabel(line)) {
      lead = `${clip(plain(text).replace(/:$/, ""), longestLead)}: `;
      open = undefined;
    } else if (kind === "row" && !head && lines[at + 1]?.text.includes("--")) {
      head = cellsOf(line).map((cell) => clip(plain(cell), longestLead));
    } else {
      const cells = kind === "row" && cellsOf(line).map((cell, column) => `${head?.[column] ?? ""}: ${cell}`);
      const own = cells ? cells.map((cell) => cell.replace(/^: /, "")).join("; ") : text;
      const hasEnded = step && step !== "scenario" && /\bthen\b/i.test(text);
      open = { text: own, first: line, lead, step: hasEnded ? "then" : step };
      found.push(open);
    }
  }
  return found;
}

/** The lines under every heading or label that announces criteria. */
function announced(lines: Line[]): Line[] {
  const found: Line[] = [];
  let heading: Line | undefined;
  let hasContent = false;
  /** The criteria began with a label of their own, so a later one starts another group of them. */
  let hasGroups = false;
  for (const [at, line] of lines.entries()) {
    const label = (line.kind === "heading" || line.kind === "text") && criteriaLabel.exec(plain(line.text));
    if (label) {
      heading = line;
      const rest = label[1]?.trim()
        ? line.text
            .slice(line.text.indexOf(":") + 1)
            .replace(/^\*+ /, "")
            .trim()
        : "";
      hasContent = rest !== "";
      hasGroups = false;
      found.push({ kind: "text", text: rest, indent: 0 });
      continue;
    }
    if (!heading) continue;
    const isNextHeading = line.kind === "heading" && (line.level ?? 0) <= (heading.level ?? 6) && !stepOf(line);
    // Nothing marks the end of a label's list but the next label, or prose that stands apart from it.
    const last = found.at(-1)?.kind === "blank" ? found.findLast(({ kind }) => kind !== "blank") : undefined;
    const isProse =
      line.kind === "text" && !isLabel(line) && line.indent === 0 && !stepOf(line) && lines[at - 1]?.kind === "blank";
    const endsLabel =
      !heading.level &&
      hasContent &&
      ((isLabel(line) && !hasGroups) || isAside(line) || (isProse && last?.kind !== "text"));
    if (isNextHeading || endsLabel) heading = undefined;
    else if (line.kind !== "blank" || found.at(-1)?.kind !== "blank") found.push(line);
    hasGroups ||= !hasContent && isLabel(line);
    hasContent ||= line.kind !== "blank";
  }
  return found;
}

const spelled = (criteria: Criterion[]): string[] => [
  ...new Set(
    criteria
      .filter(({ text }) => !/^(_No response_|n\/a|none|tbd)\.?$/i.test(text))
      .map(({ lead, text }) => lead + text),
  ),
];

/** The criteria in a field that holds nothing else. */
export const criteriaOf = (markdown: string): string[] =>
  spelled(
    gather(outline(markdown).filter(({ text }) => !criteriaLabel.test(plain(text)) || /: *\S/.test(plain(text)))),
  );

/** The criteria in a description: those under a heading that says so, or else its tasks and scenarios. */
export function criteriaIn(markdown: string): string[] {
  const lines = outline(markdown);
  const underHeading = spelled(gather(announced(lines)));
  if (underHeading.length > 0) return underHeading;
  // "When I pay it hangs, and then nothing" tells what happens now, so a scenario without a Given needs its Then.
  const isScenario = ({ text, step }: Criterion): boolean =>
    step !== undefined &&
    (/^when\b/i.test(plain(text)) ? /\b(Then|THEN)\b/ : /^(given|scenario)\b.*\bthen\b/i).test(plain(text));
  const isTask = ({ first }: Criterion): boolean => first.kind === "task" && !pledge.test(first.text);
  // Prose is left out first, so that it cannot take in the tasks and steps that are indented below it.
  const wanted = lines.map((line, at): Line => {
    const isLead = line.kind !== "task" && !stepOf(line) && (lines[at + 1]?.indent ?? 0) > line.indent;
    return isLead ? { ...line, kind: "heading" } : line;
  });
  return spelled(
    gather(wanted)
      .filter((each) => isTask(each) || isScenario(each))
      .map((each) => ({ ...each, lead: "" })),
  );
}
