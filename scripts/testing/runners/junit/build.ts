// Maven takes seconds to start, so what it built is saved by the content that it was built from.
import { cpSync, existsSync, readdirSync, readFileSync, renameSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { join, relative, sep } from "node:path";
import { Problem } from "../../../core/problem.ts";
import type { Module } from "./log.ts";
import { type Answer, askMaven } from "./maven.ts";
import { moduleOf } from "./poms.ts";
import { type Site, storeOf } from "./site.ts";
import { ensureFolder, hashOf, removeUnused } from "./store.ts";
import { type Survey, takeSurvey } from "./survey.ts";

interface Saved extends Answer {
  tests: Survey["tests"];
  /** Resources into which Maven wrote the tree's own path. */
  filtered: string[];
}

/** One module's build, with its paths as they are at this site. */
export interface Build extends Module, Pick<Answer, "jdk"> {
  id: string;
  /** From the root. */
  path: string;
  /** The class folders of every module's own code, apart from its tests. */
  mainFolders: string[];
  /** The module's test sources that differ from what Maven compiled. */
  editedTests(file: string): string[];
}

async function surveyOf(site: Site): Promise<Survey> {
  const folder = await ensureFolder(join(site.scratch, "junit-survey"), async (draft) =>
    writeFileSync(join(draft, "survey.json"), JSON.stringify(await takeSurvey(site))),
  );
  return JSON.parse(readFileSync(join(folder, "survey.json"), "utf8"));
}

const readSaved = (folder: string): Saved => JSON.parse(readFileSync(join(folder, "build.json"), "utf8"));
const outputsOf = ({ tree, modules }: Answer): string[] => [
  ...new Set(modules.map(({ output }) => relative(tree, output))),
];

function findSaved(store: string, key: string, module: string): string | undefined {
  const folders = existsSync(store) ? readdirSync(store).filter((name) => name.startsWith(`maven-${key}`)) : [];
  return folders
    .map((name) => join(store, name))
    .find((folder) => {
      const { tree, modules, jdk } = readSaved(folder);
      const own = modules.find((each) => each.folder === join(tree, module));
      return own && [jdk.home, ...own.test.classPath].every((path) => path.startsWith(tree) || existsSync(path));
    });
}

async function buildAndSave(site: Site, { files, key, tests }: Survey, module: string): Promise<string> {
  const answer = await askMaven(site, files, module);
  const { tree } = answer;
  if (outputsOf(answer).some((output) => /^(\.\.|$)/.test(output)))
    throw new Problem(
      "Maven's build directory is not a folder inside the repository.",
      "Groundwork cannot run this build.",
    );
  const filtered = answer.modules
    .flatMap(({ classes, testClasses }) => [classes, testClasses].filter(existsSync))
    .flatMap((folder) => readdirSync(folder, { recursive: true, withFileTypes: true }))
    .filter((entry) => entry.isFile() && !entry.name.endsWith(".class"))
    .map((entry) => join(entry.parentPath ?? entry.path, entry.name))
    .filter((path) => readFileSync(path).includes(tree))
    .map((path) => relative(tree, path));
  const folder = await ensureFolder(join(storeOf(site), `maven-${key}-${hashOf(tree)}`), async (draft) => {
    for (const output of outputsOf(answer).filter((each) => existsSync(join(tree, each))))
      cpSync(join(tree, output), join(draft, "tree", output), { recursive: true });
    writeFileSync(join(draft, "build.json"), JSON.stringify({ ...answer, tests, filtered } satisfies Saved));
  });
  rmSync(tree, { recursive: true, force: true });
  removeUnused(storeOf(site));
  return folder;
}

/** Tests expect `target` to be there, and some write into it. */
async function unpack(folder: string, saved: Saved, home: string): Promise<void> {
  const mark = `.groundwork-${/maven-(\w+)-\w+$/.exec(folder)?.[1]}`;
  for (const output of outputsOf(saved)) {
    const [from, to] = [join(folder, "tree", output), join(home, output)];
    if (existsSync(join(to, mark))) continue;
    const draft = await ensureFolder(`${to}-${process.pid}`, async (each) => {
      if (existsSync(from)) cpSync(from, each, { recursive: true });
      for (const path of saved.filtered.filter((name) => name.startsWith(output + sep))) {
        const file = join(each, relative(output, path));
        const [old, now] = [saved.tree, home].map((name) => Buffer.from(name).toString("latin1")) as [string, string];
        writeFileSync(file, readFileSync(file, "latin1").split(old).join(now), "latin1");
      }
      writeFileSync(join(each, mark), "");
    });
    if (existsSync(to) && !existsSync(join(to, mark))) rmSync(to, { recursive: true, force: true });
    try {
      renameSync(draft, to);
    } catch (error) {
      // Another driver was first.
      rmSync(draft, { recursive: true, force: true });
      if (!existsSync(join(to, mark))) throw error;
    }
  }
}

/** The build of the module that holds a file. In the repository itself, what was built stays outside it. */
export async function buildOf(site: Site, file: string): Promise<Build> {
  const { root, origin } = site;
  const path = moduleOf(origin, file);
  if (path === undefined) {
    const remedy =
      "Faults in Java need Maven. For another build tool, put its test command under `runners` in the config.";
    throw new Problem(`There is no pom.xml above ${file}.`, remedy);
  }
  const survey = await surveyOf(site);
  const folder = findSaved(storeOf(site), survey.key, path) ?? (await buildAndSave(site, survey, path));
  utimesSync(folder, new Date(), new Date());
  const saved = readSaved(folder);
  const home = root === origin ? join(site.scratch, "junit-output") : root;
  await unpack(folder, saved, home);

  const moves = [
    ...outputsOf(saved).map((output) => [join(saved.tree, output), join(home, output)]),
    [saved.tree, root],
  ];
  const modules: Module[] = JSON.parse(JSON.stringify(saved.modules), (_, value) =>
    typeof value === "string" ? moves.reduce((text, [from = "", to = ""]) => text.split(from).join(to), value) : value,
  );
  const isEdited = (test: string): boolean =>
    survey.tests[test] !== saved.tests[test] && moduleOf(origin, test) === path;
  return {
    ...(modules.find((each) => each.folder === join(root, path)) as Module),
    id: survey.key,
    path,
    jdk: saved.jdk,
    mainFolders: modules.map(({ classes }) => classes),
    editedTests: (own) => [
      ...Object.keys(survey.tests).filter((test) => test !== own && isEdited(test) && existsSync(join(root, test))),
      ...(hashOf(readFileSync(join(root, own))) === saved.tests[own] && !Object.keys(survey.tests).some(isEdited)
        ? []
        : [own]),
    ],
  };
}
