import type { Written } from "./census.ts";
import type { Versioned } from "./detection.ts";
import type { Folder, Shown } from "./folder.ts";
import type { Located } from "./projects.ts";

/** What version managers call each language's toolchain. */
const toolchains: Record<string, string> = { javascript: "node(?:js)?", go: "go(?:lang)?" };
/** Below this share of the main language, one without a project of its own is only a stray script. */
const leastShare = 0.1;

function pinned(root: Folder, language: string): Shown | null {
  const tool = toolchains[language] ?? language;
  const own = root.first(...(language === "javascript" ? [".nvmrc", ".node-version"] : [`.${language}-version`]));
  const shared = root.first(".tool-versions", "mise.toml", ".mise.toml");
  return (
    (own ? root.match(own, /^(?:ruby-|v)?(\d\S*)/m) : null) ??
    (shared ? root.match(shared, new RegExp(`^${tool}[ =]+["']?(\\d[^\\s"']*)`, "m")) : null)
  );
}

export function mostWritten(languages: string[], written: Written): string | undefined {
  const amount = (language: string): number => written.get(language)?.amount ?? 0;
  return languages.toSorted((one, other) => amount(other) - amount(one))[0];
}

/** The main language, then the others by how much is written in them. A version file outranks a manifest's range. */
export function languagesOf(root: Folder, main: Shown | null, written: Written, projects: Located[]): Versioned[] {
  if (!main) return [];
  const least = (written.get(main.value)?.amount ?? 0) * leastShare;
  const hasProject = (id: string): boolean =>
    projects.some(
      ({ ecosystem }) => ecosystem.languages.includes(id) && mostWritten(ecosystem.languages, written) === id,
    );
  const others = [...written]
    .filter(([id, { amount }]) => id !== main.value && (amount >= least || hasProject(id)))
    .sort(([, one], [, other]) => other.amount - one.amount)
    .map(([value, { file }]) => ({ value, source: file }));
  return [main, ...others].map(({ value: id, source }) => {
    const version = pinned(root, id) ?? projects.find(({ versions }) => versions?.[id])?.versions?.[id];
    return { id, version: version?.value ?? null, source: version?.source ?? source };
  });
}
