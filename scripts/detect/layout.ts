import { type Shelf, writtenIn } from "./census.ts";
import type { Detection } from "./detection.ts";
import { type Shown, shelfOf, type Tree } from "./folder.ts";

const forTests = /^_*(tests?|specs?|e2e|cypress)_*$|[-_.]tests?$|^tests?[-_]/i;
const sourceSet = /[a-z]Tests?$/;
const chores = /^(scripts?|tools?|hack|config|bin|db|database|migrations|public|bootstrap|cmake)$/i;

const firstSource = (shelf: Shelf): string | undefined => writtenIn(shelf).values().next().value?.file;

/** The folders that hold the source and the tests of the root and of each package, each with a file in it. */
export function layoutOf(tree: Tree, packages: string[]): Record<keyof Detection["layout"], Shown[]> {
  const layout = { source: [] as Shown[], tests: [] as Shown[] };
  const ways = new Set(packages.flatMap((path) => path.split("/").map((_, at, all) => all.slice(0, at + 1).join("/"))));

  function sort(shelf: Shelf): void {
    for (const [name, child] of shelf.below) {
      const value = child.prefix.slice(0, -1);
      const source = child.share > 0 && !ways.has(value) ? firstSource(child) : undefined;
      if (!source) continue;
      const hasSets =
        name === "src" && !child.written.size && (child.below.has("main") || child.below.has("commonMain"));
      if (forTests.test(name) || sourceSet.test(name)) layout.tests.push({ value, source });
      else if (hasSets) sort(child);
      else if (child.share === 1 && !chores.test(name)) layout.source.push({ value, source });
    }
  }

  for (const path of [".", ...packages]) {
    const shelf = shelfOf(tree, path);
    if (!shelf) continue;
    const [most] = [...shelf.written.values()].sort((one, other) => other.amount - one.amount);
    const isFlat = most && most.amount >= 3 && !["src", "lib", "app"].some((name) => shelf.below.has(name));
    const before = layout.source.length;
    sort(shelf);
    const source = firstSource(shelf);
    if (source && forTests.test(path.split("/").at(-1) ?? "")) layout.tests.push({ value: path, source });
    else if (most && (isFlat || (layout.source.length === before && (path !== "." || packages.length === 0)))) {
      layout.source.splice(before, layout.source.length, { value: path, source: most.file });
    }
  }
  return layout;
}
