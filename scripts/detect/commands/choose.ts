import type { Step } from "../ci/steps.ts";
import { type Offer, type Project, type Role, roles } from "../ecosystem.ts";
import type { Folder } from "../folder.ts";
import { asksToWatch, defaultWatcher, deploys } from "./hazards.ts";
import { reachedFrom, simpleSteps, taskRunners } from "./reach.ts";

const targetNames: Record<Role, string[]> = {
  test: ["test", "tests"],
  lint: ["lint"],
  typecheck: ["typecheck", "type-check", "check-types", "mypy"],
  format: ["format", "fmt"],
  build: ["build"],
  dev: ["dev", "serve"],
};

/** The programs that do each job which CI does too. Its formatters only check, so they are not the format command. */
const tools: Partial<Record<Role, RegExp>> = {
  test: /\b(pytest|unittest|tox|nox|jest|vitest|_?mocha|ava|rspec|phpunit|pest|ctest|nextest|gotestsum|ginkgo|bats|runtests)\b|\b(go|cargo|dotnet|swift|mix|deno|bun|hatch|rails|rake|artisan|manage\.py|mvnw?|gradlew?|GO\w*[)}]|CARGO[)}])( -\S+)* test\b|node .*--test\b/,
  lint: /\b(eslint|oxlint|biome (ci|lint|check)|ruff check|flake8|pylint|clippy|golangci-lint run|go vet|rubocop|credo|swiftlint|phpcs|deno lint|shellcheck)\b/,
  typecheck: /\b(mypy|pyright|ty check|tsc .*--noEmit|phpstan|psalm|dialyzer|deno check)\b/,
};

/** No variable, pipe or quote, and nothing that sets a machine up, rewrites files, skips tests or only serves a report. */
const isPlain = (line: string): boolean =>
  /^[\w./][\w ./:=,@+-]*$/.test(line) &&
  !/^(\w+=|sudo|docker)|\b(install|update|add|require|fix|write|upload|format=)|skip|cov(erage)?\b|\s\//i.test(line);
const callsTask = /^((make|just|task)|(npm|pnpm|yarn|bun|composer|pdm|hatch)( run)?|deno task) [\w:.-]+$/;
const callsFile = /^((ba)?sh |python3? )?[\w./-]*(\/|^| )(run[-_]?)?tests?(\.sh|\.py)?$/;
const partOfSuite =
  /e2e|integration|browser|smoke|bench|fuzz|doc|example|slow|race|windows|wasm|cov|\bci\b|types|\b(js|ui|web|frontend)\b/i;

const launcher = (line: string): string => /^(uv|poetry|pdm|hatch|pipenv|bundle) /.exec(line)?.[1] ?? "";

/** A target is no better than the usual command if it needs containers, or an environment that it does not enter. */
async function canReplace(folder: Folder, usual: Offer | undefined, line: string): Promise<boolean> {
  if (!usual) return true;
  const [name = ""] = line.split(" ");
  if (!taskRunners.has(name)) return usual.value.replace(/^npx/, "npm").replace(/^bunx/, "bun").startsWith(`${name} `);
  const found = await taskRunners.get(name)?.(folder);
  const environment = launcher(usual.value);
  if (environment && !new RegExp(`\\b${environment}\\b`).test(folder.text(found?.file ?? ""))) return false;
  return !(await reachedFrom(folder, [line])).some((step) => /^(docker|podman)/.test(step));
}

async function isSafe(folder: Folder, { value, steps }: Offer): Promise<boolean> {
  const own = steps?.flatMap(simpleSteps) ?? [value];
  const reached = await reachedFrom(folder, steps ?? own);
  // An ecosystem has already stopped the watchers that it saw itself.
  const watches = (step: string): boolean => !own.includes(step) && defaultWatcher(step) !== undefined;
  return !own.concat(reached).some((step) => asksToWatch(step) || deploys(step) || watches(step));
}

async function fromRunners(folder: Folder, role: Role, usual?: Offer): Promise<Offer[]> {
  const offers: Offer[] = [];
  for (const [runner, read] of taskRunners) {
    const found = await read(folder);
    const name = targetNames[role].find((each) => {
      const task = found?.tasks.get(each);
      return task && !task.takesArguments && task.lines.length + task.needs.length > 0;
    });
    const value = `${runner} ${name}`;
    if (found && name && (await canReplace(folder, usual, value)))
      offers.push({ value, source: folder.at(found.file) });
  }
  return offers;
}

/** The lines of CI that a person could type for this job. */
async function fromCI(folder: Folder, role: Role, steps: Step[], usual?: Offer, ordinary?: RegExp): Promise<Offer[]> {
  const tool = tools[role];
  const offers: Offer[] = [];

  for (const { line, source } of tool ? steps : []) {
    let fits: boolean;
    if (callsTask.test(line) && !ordinary?.test(line)) {
      const isWhole = role === "test" ? !usual || !partOfSuite.test(line) : !usual;
      const reached = isWhole ? await reachedFrom(folder, [line]) : [];
      fits = reached.some((step) => tool?.test(step)) && (await canReplace(folder, usual, line));
    } else if (role === "test") {
      // A bare `pytest` works in CI only because an earlier step entered the environment.
      const isAlike = !usual || launcher(usual.value) === launcher(line) || /^tox$/.test(usual.value);
      const keepsScope = !usual?.value.includes("--workspace") || /--(workspace|all)( |$)/.test(line);
      fits = ordinary?.test(line) ? isAlike && keepsScope : !usual && (callsFile.test(line) || !!tool?.test(line));
    } else {
      const start = (text: string): string => text.split(" ", 2).join(" ");
      fits = !!tool?.test(line) && (!usual || start(usual.value) === start(line));
    }
    if (fits) offers.push({ value: line, source });
  }
  return offers;
}

/**
 * For each job: the project's own script, else a task runner's target that CI runs, else what else CI runs, else such
 * a target that it does not, else the tool's convention.
 */
export async function chooseCommands(
  folder: Folder,
  offered: Project["commands"],
  ci: Step[],
  ordinaryTest?: RegExp,
): Promise<Partial<Record<Role, Offer>>> {
  const steps = ci.filter((step) => step.folder === folder.path && isPlain(step.line));
  const hasRunner = folder.names.some((name) => /^((GNU)?makefile|\.?justfile|taskfile\..*)$/i.test(name));
  const chosen: Partial<Record<Role, Offer>> = {};
  for (const role of roles) {
    if (!offered[role] && !hasRunner && steps.length === 0) continue;
    const own = [offered[role]].flat().flatMap((offer) => offer ?? []);
    const firstSafe = async (offers: Offer[]): Promise<Offer | undefined> => {
      for (const offer of offers) if (role !== "test" || (await isSafe(folder, offer))) return offer;
      return undefined;
    };
    const usual = own.length > 0 ? await firstSafe(own) : undefined;
    let best = usual;
    if (!usual?.isDeclared && (hasRunner || steps.length > 0)) {
      const targets = hasRunner ? await fromRunners(folder, role, usual) : [];
      const inCI = targets.filter(({ value }) => steps.some(({ line }) => line === value));
      const lines = await fromCI(folder, role, steps, usual, role === "test" ? ordinaryTest : undefined);
      best = (await firstSafe([...inCI, ...lines, ...targets])) ?? usual;
    }
    if (best) chosen[role] = best;
  }
  return chosen;
}
