/** An ignore file with each of these patterns. One that is there in another spelling, or negated, is left alone. */
export function withIgnoreLines(text: string, patterns: string[]): string {
  const bare = (line: string): string => line.trimEnd().replace(/^!?\/?|\/\**$/g, "");
  const present = new Set(text.split("\n").map(bare));
  const missing = patterns.filter((pattern) => !present.has(bare(pattern)));
  if (missing.length === 0) return text;
  return `${text}${text === "" || text.endsWith("\n") ? "" : "\n"}${missing.join("\n")}\n`;
}
