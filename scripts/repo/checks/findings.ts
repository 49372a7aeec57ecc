import { clip } from "../../core/words.ts";

export interface Finding {
  line: number;
  message: string;
}

/** The ways that tools name a place. One without `file` counts where the line above it named the file. */
const patterns = [
  // GitHub annotations: Biome.
  /^::(?:error|warning|notice) (?:title=(?<rule>[^,]*),)?file=(?<file>[^,]*),line=(?<line>\d+).*?::(?<message>.*)/,
  // Prettier.
  /^\[error\] (?<file>.+?): (?<message>.*) \((?<line>\d+):\d+\)$/,
  // An arrow under the message: rustfmt.
  /^\s*--> (?<file>.+?):(?<line>\d+):\d+$/,
  // Black, as it is now and as it was.
  /^error: (?<message>cannot parse.*?): (?<file>.+?):(?<line>\d+):\d+$/,
  /^error: cannot format (?<file>.+?): (?<rule>Cannot parse).*?: (?<line>\d+):\d+: ?(?<message>.*)/,
  // PHP.
  /^(?:PHP )?(?<message>\w+ error: .*) in (?<file>.+) on line (?<line>\d+)$/,
  // Deno, and ESLint's compact format.
  /^(?<file>.+?): line (?<line>\d+), col \d+[, -]+(?<message>.*)/,
  // ESLint's default format, under the name of the file.
  /^\s+(?<line>\d+):\d+\s+(?<message>(?:error|warning)\s.*)/,
  // Compilers' `file:line:column: message`, which most linters can print.
  /^(?<file>.+?):(?<line>\d+)(?::\d+)?:?\s+(?<message>.+)/,
  /^(?<file>.+?)\((?<line>\d+)(?:,\d+)*\): (?<message>.+)/,
];

const longestLine = 2000;
const unescaped = (text: string): string => text.replace(/%(25|0A|0D|2C|3A)/g, decodeURIComponent);

/** The findings in a tool's output for the file of this name. */
export function parseFindings(output: string, fileName: string): Finding[] {
  const isOurs = (path: string): boolean =>
    [path, unescaped(path)].some((each) => {
      const spelled = each.trim();
      return spelled.endsWith(fileName) && /^$|[/\\ ]$/.test(spelled.slice(0, -fileName.length));
    });
  const found = new Map<string, Finding>();
  let heading = "";
  for (const whole of output.split(/\r?\n/)) {
    const text = whole.slice(0, longestLine);
    const groups = patterns
      .map((pattern) => pattern.exec(text)?.groups)
      .find((each) => each && isOurs(each.file ?? heading));
    if (groups) {
      const said = [groups.rule, groups.message ?? heading].filter(Boolean).join(": ");
      const finding = { line: Number(groups.line), message: clip(text.startsWith("::") ? unescaped(said) : said, 300) };
      found.set(JSON.stringify(finding), finding);
    } else if (/^\S/.test(text)) heading = text;
  }
  return [...found.values()].sort((one, other) => one.line - other.line);
}
