import { posix } from "node:path";
import { type Config, configuredCommands } from "../../core/config.ts";
import { isAside } from "../../detect/aside.ts";
import { tableAt } from "../../detect/data.ts";
import type { Detection } from "../../detect/detection.ts";
import { type Role, roles } from "../../detect/ecosystem.ts";
import { openFolder, type Tree } from "../../detect/folder.ts";
import { packageScripts, runnerTargets } from "../../detect/targets.ts";

export interface QualityCommand {
  role: Role;
  /** `.` for the whole repository. */
  package: string;
  /** It runs from the root. */
  command: string;
  source: string | null;
}

export interface Sourced {
  name: string;
  source: string;
}

/** The config's commands outrank the detected ones, and a null there says that there is none. */
export function qualityCommands(detection: Detection, config: Config): QualityCommand[] {
  const configured = configuredCommands(config);
  return [{ ...detection, path: "." }, ...detection.packages].flatMap(({ path, commands, sources }) =>
    roles.flatMap((role) => {
      const isSet = path === "." && configured[role] !== undefined;
      const command = isSet ? configured[role] : commands[role];
      const file = config.files.findLast(({ values }) => role in tableAt(values, "commands"));
      const source = (isSet ? file?.path : sources[`commands.${role}`]) ?? null;
      return command ? [{ role, package: path, command, source }] : [];
    }),
  );
}

/** By the name of its config file, and by how a manifest spells its package. */
const endToEndTools: Record<string, { config?: RegExp; dependency: RegExp }> = {
  playwright: { config: /^playwright\.config\./, dependency: /@playwright\/test|(pytest-)?playwright/ },
  cypress: { config: /^cypress\.(config\.|json$)/, dependency: /cypress/ },
  webdriverio: { config: /^wdio\b.*\.conf\./, dependency: /@wdio\/cli/ },
  nightwatch: { config: /^nightwatch\.(conf\.|json$)/, dependency: /nightwatch/ },
  testcafe: { config: /^\.testcaferc/, dependency: /testcafe/ },
  detox: { config: /^(\.detoxrc|detox\.config\.)/, dependency: /detox/ },
  puppeteer: { dependency: /puppeteer(-core)?/ },
  selenium: { dependency: /selenium(-webdriver|-java)?/ },
  capybara: { dependency: /capybara/ },
  wallaby: { dependency: /wallaby/ },
  dusk: { dependency: /laravel\/dusk/ },
};
const manifestName =
  /^(pyproject\.toml|requirements[\w-]*\.txt|Gemfile|mix\.exs|composer\.json|pom\.xml|build\.gradle(\.kts)?)$/;

/** The names that a folder's manifest depends on. Outside package.json, each word that is not in a comment. */
async function dependenciesIn(tree: Tree, path: string): Promise<string[]> {
  const name = posix.basename(path);
  const folder = openFolder(tree, posix.dirname(path));
  if (name !== "package.json")
    return (
      folder
        .text(name)
        .replace(/(^|\s)(#|\/\/).*/g, "")
        .match(/[\w/-]+/g) ?? []
    );
  const manifest = await folder.parse(name, "json");
  return Object.keys({ ...tableAt(manifest, "dependencies"), ...tableAt(manifest, "devDependencies") });
}

export async function endToEnd(tree: Tree): Promise<Sourced[]> {
  const tools = Object.entries(endToEndTools);
  const configured: Sourced[] = [];
  const declared: Sourced[] = [];
  for (const source of tree.files) {
    const file = posix.basename(source);
    const owner = tools.find(([, { config }]) => config?.test(file));
    if (!(owner || file === "package.json" || manifestName.test(file)) || isAside(posix.dirname(source))) continue;
    if (owner) configured.push({ name: owner[0], source });
    const names = owner ? [] : await dependenciesIn(tree, source);
    for (const [name, { dependency }] of tools) {
      if (names.some((each) => dependency.exec(each)?.[0] === each)) declared.push({ name, source });
    }
  }
  return [...configured, ...declared.filter(({ name }) => !configured.some((each) => each.name === name))];
}

const verifies = /(^|[-_:.])(verify|validate|check|smoke|e2e|integration|acceptance|ci|preflight)($|[-_:.])/i;
const scriptFile =
  /^((scripts?|bin|tools|hack|\.?ci|\.claude)\/([^/]+\/)?[^/.]+(\.(sh|bash|ps1|py|rb|[cm]?[jt]s))?|[^/]+\.(sh|ps1))$/;

/** Scripts, targets and files whose name says that they verify the project. */
export async function verifyScripts({ root, files }: Tree, packages: string[]): Promise<Sourced[]> {
  const lists = await Promise.all(
    [".", ...packages].flatMap((path) => [
      packageScripts(root, path),
      ...(["make", "just", "task"] as const).map((runner) => runnerTargets(root, path, runner)),
    ]),
  );
  return [
    ...lists.flatMap((list) => list?.names.map((name) => ({ name, source: list.file })) ?? []),
    ...files.filter((path) => scriptFile.test(path)).map((source) => ({ name: posix.basename(source), source })),
  ].filter(({ name }) => verifies.test(name));
}
