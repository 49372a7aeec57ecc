import type { Fault, Plan } from "./plan.ts";

const quoted = /(?<!`)(`+)(?!`).+?(?<!`)\1(?!`)|"[^"]*"|“[^”]*”/g;

/** Blanks left to fill in, which are no better in a command or between quotes. */
const anywhere = [
  /\b(TBD|FIXME|PLACEHOLDER|CHANGE_?ME|REPLACE_?ME|(YOUR|INSERT)_[A-Z_]+)\b|(?<=^|["“`])(TODO|XXX+)(?=$|["”`])/g,
  /\blorem ipsum\b|\byour[-_][\w-]+[-_]here\b|\[(insert|your|enter|fill in)\b[^\]]{0,60}\](?!\()/gi,
  /\{\{\s*[a-z][\w .-]{0,60}\}\}/gi,
];
const angled = /(?<![\w<])<([a-z][\w -]{0,60})>/gi;
const element =
  /^(a|b|i|u|p|br|hr|em|h\d|ul|ol|li|tr|td|th|div|span|img|svg|pre|kbd|script|style|iframe|button|input|select|form|table|strong|html|head|body|nav|dialog|details|summary)$/;

const inProse = [
  /\b(TODO|XXX+)\b|\?\?\?|\b_{3,}\b|(?<!\S)(\.\.\.|…)(?!\S)/g,
  /(?<![\w\]\\])\[[a-z][\w -]{1,60}\](?![([:])|(?<![\w$])\{[a-z][\w -]{0,60}\}/gi,
  /\b(tbd|to be (determined|decided)|and so on)\b|\betc\b(?!\/)/gi,
];

/** Stands for data, unless the same line goes on to give some. */
const vague =
  /\b(enter|type|use|send|pass|provide|submit|upload|with)\s+(an? (valid|invalid|suitable|appropriate)|some|any|valid|invalid|appropriate) \w+/i;

/** `isInProduct` tells text that the changed files hold themselves, such as a usage line, which a plan may quote. */
export function placeholderFaults({ rows, steps }: Plan, isInProduct: (text: string) => boolean): Fault[] {
  const fault = (line: number, found: string): Fault => ({
    line,
    rule: "placeholder",
    message: `"${found}" stands in for something. Give the real value, with quotes around text that is meant as it stands.`,
  });
  const all = (text: string, patterns: RegExp[]): string[] => patterns.flatMap((pattern) => text.match(pattern) ?? []);
  const blanksIn = (text: string): string[] => [
    ...all(text, anywhere),
    ...[...text.matchAll(angled)]
      .filter(([, name = ""]) => !element.test(name) && !text.includes(`</${name}>`))
      .map(([whole]) => whole),
  ];
  const blanks = rows.flatMap(({ line, text, isCode }) => {
    const prose = isCode ? "" : text.replace(quoted, "``");
    const data = isCode ? [text] : (text.match(quoted) ?? []);
    const [found] = [
      ...blanksIn(prose),
      ...all(prose, inProse),
      ...data.flatMap(blanksIn).filter((each) => !isInProduct(each)),
    ];
    return found ? [fault(line, found)] : [];
  });
  const unsaid = steps.flatMap(({ line, action }) => {
    const found = /[`"“\d@\n]/.test(action) ? undefined : vague.exec(action)?.[0];
    return found ? [fault(line, found.replace(/^\S+\s+/, ""))] : [];
  });
  return [...blanks, ...unsaid];
}
