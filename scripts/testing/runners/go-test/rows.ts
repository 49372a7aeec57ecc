// The gate judges rows: the innermost subtests, and the tests that have none.
import { isFailure, type Outcome, type TestCase } from "../protocol.ts";
import type { Declared } from "./hooks.ts";
import { type Entry, type Journal, lineageOf } from "./journal.ts";

export const topOf = (key: string): string => key.replace(/\/.*/, "");

/** The rows that a run showed. A test in `whole` is one row, whatever subtests it has. */
export function rowsIn({ entries }: Journal, declared: Declared[], whole: string[] = []): TestCase[] {
  const parents = new Set([...entries.values()].map(({ parent }) => parent));
  const leaves = [...entries.values()].filter((entry) => !parents.has(entry));
  const pathOf = (entry: Entry): string[] =>
    lineageOf(entry).map(({ name, parent }) => name.slice(parent ? parent.name.length + 1 : 0));
  return declared
    .filter(({ isMethod }) => !isMethod)
    .flatMap((test) => {
      const paths = whole.includes(test.name) ? [] : leaves.filter(({ name }) => topOf(name) === test.name).map(pathOf);
      return (paths.length > 0 ? paths : [[test.name]]).map((path) => {
        const { name, line } = declared.find((each) => each.isMethod && path.includes(each.name, 1)) ?? test;
        return { key: path.join("/"), path, line, column: 1, declaredAs: [name] };
      });
    })
    .sort((one, other) => one.line - other.line);
}

const fails = ({ status }: Entry): boolean => status !== undefined && isFailure({ status });

/**
 * A row answers for the code around it too: for its parents' own probes and failures, and for subtests that are no
 * known row, as when a fault changes a name. `keys` are all the known rows.
 */
export function outcomeReader({ entries }: Journal, keys: Set<string>): (key: string) => Outcome | undefined {
  const children = new Map<Entry | undefined, Entry[]>();
  for (const entry of entries.values()) children.get(entry.parent)?.push(entry) ?? children.set(entry.parent, [entry]);
  const prefixesOf = (key: string): string[] => key.split("/").map((_, at, all) => all.slice(0, at + 1).join("/"));
  const known = new Set([...keys].flatMap(prefixesOf));
  const withStrays = (entry: Entry): Entry[] => [
    entry,
    ...(children.get(entry) ?? []).filter(({ name }) => !known.has(name)).flatMap(withStrays),
  ];
  const failsItself = (entry: Entry): boolean =>
    fails(entry) && (entry.status !== "assertion" || !children.get(entry)?.some(fails));

  return (key) => {
    const own = entries.get(key);
    const nearest =
      own ??
      prefixesOf(key)
        .flatMap((name) => (keys.has(name) ? [] : (entries.get(name) ?? [])))
        .at(-1);
    const parts = lineageOf(nearest).toReversed().flatMap(withStrays);
    const failures = own?.status === "skipped" ? [] : parts.filter(failsItself);
    const failure = failures.find(({ status }) => status === "assertion") ?? failures[0];
    if (!failure && nearest?.status === undefined) return undefined;
    // A parent that another row failed may have stopped before this one.
    if (!failure && !own && nearest && fails(nearest)) return undefined;
    return {
      status: failure?.status ?? (nearest?.status === "skipped" ? "skipped" : "passed"),
      message: failure && (failure.message ?? "It failed without a message.").slice(0, 600),
      probes: [...new Set(parts.toReversed().flatMap(({ probes }) => [...probes]))],
      steps: parts.reduce((sum, { steps }) => sum + steps, 0),
    };
  };
}
