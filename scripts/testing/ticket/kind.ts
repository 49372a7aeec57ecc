import type { Ticket } from "./ticket.ts";
import type { Issue } from "./trackers/issue.ts";

type Kind = Ticket["kind"];
type Signs = [Kind, RegExp][];

/** In a type or a label. Those that fit any work, such as Task, are not here. */
const names: Signs = [
  ["bug", /\b(bug ?fix|bugs?|defect|regression(?! test)|incident|crash|hotfix)\b/],
  ["refactor", /\b(refactor(?:ing)?|tech(?:nical)? ?debt|clean ?up)\b/],
  ["feature", /\b(feature(?! flag)|feat|enhancement|story|epic|improvement|requirement|product backlog item)\b/],
];

/** How a title starts says more than the rest: "Add a crash report" is no bug. */
const openings: Signs = [
  ["bug", /^(fix(?:es)?|bug(?:fix)?|hotfix|regression|repair)\b/],
  [
    "refactor",
    /^(refactor(?:ing)?|clean ?up|tidy|restructure|reorgani[sz]e|simplify|(?:extract|rename|split|move|inline)(?=.*\b(?:function|method|class|module|helper|package|variable|logic|component|service)(?:e?s)?\b))\b/,
  ],
  [
    "feature",
    /^(feat(?:ure)?|add|allow|support|implement|introduce|create|enable|let|show|as an?)\b(?! (?:\w+ ){0,2}(?:does not|doesn't|is broken|fails|crashes|not working))/,
  ],
];

const inTitle: Signs = [
  ["refactor", /\b(refactor(?:ing)?|tech(?:nical)? debt|dead code)\b/],
  [
    "bug",
    /\b(bug|crash(?:es|ed|ing)?|broken|breaks|fails|failing|wrong(?:ly)?|incorrect(?:ly)?|regression|throws|hangs|leaks?|exception|(?:type|value|key|reference)error|does(?: not|n't)|is(?: not|n't)|not working|no longer|cannot|can't|unable to|instead of|off by one)\b/,
  ],
];

const inDescription: Signs = [
  ["bug", /\b(steps to reproduce|to reproduce|repro steps|actual (?:behaviou?r|result)|stack ?trace|traceback)\b/],
  [
    "refactor",
    /\b(no behaviou?r(?:al)? changes?|no change in behaviou?r|without changing (?:its |the |any )?behaviou?r)\b/,
  ],
];

const words = (text: string): string =>
  text
    .toLowerCase()
    .replaceAll("’", "'")
    .replace(/[^\p{L}\p{N}']+/gu, " ")
    .trim();

/** By the type, then the labels, then the words. The reason quotes only words from the lists above, never the ticket. */
export function kindOf({ type, labels, title, description }: Issue): Pick<Ticket, "kind" | "kindBecause"> {
  const evidence: [place: string, texts: string[], Signs][] = [
    ["its type says", [words(type ?? "")], names],
    ["a label says", labels.map(words).filter((label) => !/\b(not?|non)\b/.test(label)), names],
    ["its title starts with", [title, title.replace(/^\[[^\]]*\]|^[\w-]+:/, "")].map(words), openings],
    ["its title says", [words(title)], inTitle],
    ["its description says", [words(description)], inDescription],
  ];
  for (const [place, texts, signs] of evidence) {
    for (const [kind, pattern] of signs) {
      const word = texts.map((text) => pattern.exec(text)?.[1]).find(Boolean);
      if (word) return { kind, kindBecause: `${place} "${word}"` };
    }
  }
  return { kind: "feature", kindBecause: "nothing marks it as a bug or a refactor" };
}
