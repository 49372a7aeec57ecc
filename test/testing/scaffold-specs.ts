export const hostileTitles = [
  '"); process.exit(1); ("',
  "it's `${1 + 1}` */ /* \\",
  "two\nlines\r\u2028and \u0000 \u202e \ufeff \u0085 more",
  "\\u000a } \\u0022 C:\\users",
  "100% of %s and {braces} {0}",
  `@vitest-${"environment"} nowhere //# source${"MappingURL"}=data:application/json;base64,x`,
  "a > b",
  "a < b",
  "合計を返す",
  "🙂",
  "404",
  "class",
];

/** Each title also stands as its own source, and so in a comment. */
export const hostileSpecs = (file: string) => [
  ...hostileTitles.map((title) => ({ file, subject: "Cart", operation: "add", title, source: title })),
  { file, subject: '注文 "\\', operation: "*/\n", title: "type" },
  { file, subject: "main", title: "?" },
];
