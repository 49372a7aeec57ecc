import { posix } from "node:path";
import { fromRoot } from "./commands/from-root.ts";
import type { Detection, Facts, Package, Versioned } from "./detection.ts";
import { eachRole } from "./ecosystem.ts";

/** A repository's facts as seen from the folder that holds it. */
function moved(folder: string, facts: Facts): Facts {
  const { language, packageManager, testFramework, frameworks, projectType, devPort } = facts;
  const commands = eachRole((role) => {
    const value = facts.commands[role];
    return value && fromRoot([{ folder, value }]);
  });
  const sources = Object.fromEntries(
    Object.entries(facts.sources).map(([name, file]) => [name, posix.join(folder, file)]),
  );
  return { language, packageManager, testFramework, frameworks, projectType, devPort, commands, sources };
}

/** A folder of repositories. None of them speaks for the folder, so it has only what they all agree on. */
export function withRepositories(folder: Detection, repositories: Map<string, Detection>): Detection {
  const all = [...repositories];
  const tops = all.map(([path, each]): Package => ({ path, name: null, ...moved(path, each) }));
  const inner = all.flatMap(([path, { packages }]) =>
    packages.map((each) => ({ path: `${path}/${each.path}`, name: each.name, ...moved(path, each) })),
  );
  const merged = (key: "languages" | "frameworkDetails"): Versioned[] =>
    all
      .flatMap(([path, each]) => each[key].map((one) => ({ ...one, source: `${path}/${one.source}` })))
      .concat(folder[key])
      .filter(({ id }, at, list) => list.findIndex((other) => other.id === id) === at);
  const folders = (key: keyof Detection["layout"]): string[] => [
    ...folder.layout[key],
    ...all.flatMap(([path, { layout }]) => layout[key].map((each) => posix.join(path, each))),
  ];

  const sources = { ...folder.sources };
  const agreed = (name: "language" | "packageManager" | "testFramework"): string | null => {
    const [first] = tops;
    const source = tops.every((each) => each[name] === first?.[name]) ? first?.sources[name] : undefined;
    if (source) sources[name] = source;
    else delete sources[name];
    return source ? (first?.[name] ?? null) : null;
  };
  const frameworkDetails = merged("frameworkDetails").sort((one, other) => (one.id < other.id ? -1 : 1));
  for (const { id, source } of frameworkDetails) sources[`frameworks.${id}`] = source;
  return {
    ...folder,
    language: agreed("language"),
    packageManager: agreed("packageManager"),
    testFramework: agreed("testFramework"),
    languages: merged("languages"),
    frameworks: frameworkDetails.map(({ id }) => id),
    frameworkDetails,
    packages: [...folder.packages, ...tops, ...inner].sort((one, other) => (one.path < other.path ? -1 : 1)),
    layout: { source: folders("source"), tests: folders("tests") },
    repositories: all.map(([path, { defaultBranch, codeHost }]) => ({ path, defaultBranch, codeHost })),
    sources,
    warnings: [
      ...folder.warnings,
      ...all.flatMap(([path, { warnings }]) => warnings.map((each) => `In ${path}: ${each}`)),
    ],
  };
}
