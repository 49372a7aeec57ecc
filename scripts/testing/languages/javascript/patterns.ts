/** Escapes, classes, group openers, counted repeats, and then any one character. */
const token =
  /\\[pPu]\{[^}]*\}|\\u\w{4}|\\x\w\w|\\.|\[(?:\\.|[^\]\\])*\]|\((?:\?<\w+>|\?<?[:=!])?|(?:\{\d+,?\d*\}|[*+?])\??|./gsu;
const classMember = /(?:\\[pPu]\{[^}]*\}|\\u\w{4}|\\x\w\w|\\.|.)(?:-(?:\\u\w{4}|\\x\w\w|\\.|.))?/gsu;
const mostVariants = 16;

const without = (parts: string[], from: number, to = from + 1): string => parts.toSpliced(from, to - from).join("");

function withoutOneMember(characterClass: string): string[] {
  const opening = characterClass.startsWith("[^") ? "[^" : "[";
  const members = characterClass.slice(opening.length, -1).match(classMember) ?? [];
  return members.length > 1 ? members.map((_, at) => `${opening}${without(members, at)}]`) : [];
}

/** Where the alternative beside the bar at `bar` ends, going left (-1) or right (1). */
function edgeOfAlternative(tokens: string[], bar: number, step: 1 | -1): number {
  let depth = 0;
  for (let at = bar + step; ; at += step) {
    const part = tokens[at];
    if (part?.startsWith("(")) depth += step;
    if (part === ")") depth -= step;
    if (part === undefined || depth < 0 || (depth === 0 && part === "|")) return at;
  }
}

function compiles([pattern, flags]: [string, string]): boolean {
  try {
    return Boolean(new RegExp(pattern, flags)) && pattern !== "";
  } catch {
    return false;
  }
}

/**
 * A regular expression holds logic that no coverage sees. Without these faults, tests of its different parts would
 * look like copies of each other.
 */
export function faultyPatterns(pattern: string, flags: string): string[] {
  const tokens: string[] = pattern.match(token) ?? [];
  const structural = tokens.flatMap((part, at): string[] => {
    if (/^(\^|\$|\\b|[*+?]\??|\{\d.*)$/.test(part)) return [without(tokens, at)];
    if (part !== "|") return [];
    return [
      without(tokens, edgeOfAlternative(tokens, at, -1) + 1, at + 1),
      without(tokens, at, edgeOfAlternative(tokens, at, 1)),
    ];
  });
  const narrowed = tokens.flatMap((part, at) =>
    part.startsWith("[") ? withoutOneMember(part).map((smaller) => tokens.with(at, smaller).join("")) : [],
  );
  const variants: [string, string][] = [
    ["(?!)", flags],
    ...[...flags.replace(/[^gims]/g, "")].map((flag): [string, string] => [pattern, flags.replace(flag, "")]),
    ...[...structural, ...narrowed].map((variant): [string, string] => [variant, flags]),
  ];
  return [...new Set(variants.filter(compiles).map(([source, set]) => `/${source}/${set}`))].slice(0, mostVariants);
}
