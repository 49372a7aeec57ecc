import type { Manager } from "./managers.ts";
import { allSteps, type ScriptSet, stepsOf } from "./scripts.ts";

interface Runner {
  id: string;
  /** How a script calls it. */
  call: RegExp;
  dependency?: string;
  /** One run of everything, for a package without a test script. */
  once?: string;
}

const program = (names: string): RegExp => new RegExp(`(^|[\\s"'/])(${names})(\\.[cm]?js)?($|[\\s"'])`);

const runners: Runner[] = [
  { id: "vitest", call: program("vitest"), dependency: "vitest", once: "vitest run" },
  { id: "jest", call: program("jest|(react-scripts|craco|react-app-rewired) test"), dependency: "jest", once: "jest" },
  { id: "mocha", call: program("(_|ts-)?mocha"), dependency: "mocha", once: "mocha" },
  { id: "ava", call: program("ava"), dependency: "ava", once: "ava" },
  { id: "node-test", call: /\b(node|tsx)\b.* --test($|[\s"'])/ },
  { id: "bun-test", call: program("bun test") },
  { id: "jasmine", call: program("jasmine"), dependency: "jasmine", once: "jasmine" },
  { id: "karma", call: program("karma"), dependency: "karma" },
  { id: "tap", call: program("tap"), dependency: "tap", once: "tap" },
  { id: "playwright", call: program("playwright test"), dependency: "@playwright/test" },
  { id: "cypress", call: program("cypress"), dependency: "cypress" },
];

/** Programs that watch unless told not to. `heedsCI` is true of those that `CI=true` also stops. */
const watchByDefault = [
  { call: program("vitest"), off: /vitest\S*\s(.*\s)?(--)?run\b/, flag: "--run", heedsCI: true },
  { call: program("(react-scripts|craco|react-app-rewired) test"), flag: "--watchAll=false", heedsCI: true },
  { call: program("ng test"), flag: "--watch=false", heedsCI: false },
  { call: program("karma start"), off: /--single-?run/i, flag: "--single-run", heedsCI: false },
];
const watchOff = /--watch(All)?[= ]false|--no-watch/;
const watchFlag = /\s(--watch(All|-all|-path[= ]\S+|=true|All=true)?|--ui)(?=$|[\s"'])/g;
const watcher =
  /\b(vitest (watch|dev)|(tsx|turbo|nx) watch|cypress open)\b|\b(_?mocha|vitest|ava|tap|tsc)\s(.*\s)?-w($|\s)/;
const watchProgram = program("nodemon|chokidar|onchange|npm-watch|watchexec|entr|^watch");

const asksToWatch = (step: string): boolean =>
  step.search(watchFlag) >= 0 || watcher.test(step) || watchProgram.test(step);

function defaultWatcher(step: string): (typeof watchByDefault)[number] | undefined {
  if (watchOff.test(step)) return undefined;
  return watchByDefault.find(
    ({ call, off, heedsCI }) => call.test(step) && !off?.test(step) && !(heedsCI && /\bCI=(true|1)/.test(step)),
  );
}

/** A command with `CI=true` where its steps need that to end, or null where that is not enough. */
function underCI(command: string, steps: string[]): string | null {
  const watchers = steps.flatMap((step) => defaultWatcher(step) ?? []);
  if (watchers.length === 0) return command;
  return watchers.every(({ heedsCI }) => heedsCI) ? `CI=true ${command}` : null;
}

/** The command that runs a script and ends, or null when the script cannot be kept from watching. */
function runOnce(manager: Manager, scripts: ScriptSet, name: string): string | null {
  const steps = allSteps(scripts, name);
  const own = stepsOf(scripts.own.get(name) ?? "");
  if (steps.some(asksToWatch)) return null;
  const watching = steps.filter(defaultWatcher);
  // More arguments reach only the last step.
  if (watching.length > 0 && watching.every((step) => step === own.at(-1) && !/["']$/.test(step))) {
    return manager.run(name, defaultWatcher(own.at(-1) ?? "")?.flag);
  }
  return underCI(manager.run(name), steps);
}

/** A script that is one call of a runner, as that call without the watching. */
function withoutWatch(manager: Manager, line: string): string | null {
  const call = line.replace(watchFlag, "").replace(/^vitest( watch| dev| run)?(?= |$)/, "vitest run");
  if (stepsOf(call).length > 1 || asksToWatch(call) || defaultWatcher(call)) return null;
  if (/^(node|bun) /.test(call)) return call;
  return runners.some(({ dependency }) => dependency === call.split(" ")[0]) ? `${manager.exec} ${call}` : null;
}

const wholeSuite = ["test", "test:run", "test:once", "test:ci", "test-ci", "tests"];
export const testScripts = [...wholeSuite, "test:unit", "test-unit", "unit"];

export interface Tests {
  framework: string | null;
  command: string | null;
}

/** How a package's tests run, by a command that never watches. */
export function testsOf(manager: Manager, scripts: ScriptSet, depends: (name: string) => boolean): Tests {
  const names = testScripts.filter((name) => scripts.own.has(name));
  const steps = names.flatMap((name) => allSteps(scripts, name));
  const installed = runners.find(({ dependency }) => dependency && depends(dependency));
  const runner = runners.find(({ call }) => steps.some((step) => call.test(step))) ?? installed;

  const ways = names.map((name) => ({ name, command: runOnce(manager, scripts, name) }));
  const asItIs = ways.find(({ name, command }) => wholeSuite.includes(name) && command === manager.run(name));
  const command =
    (asItIs ?? ways.find((way) => way.command))?.command ??
    names.map((name) => withoutWatch(manager, scripts.own.get(name) ?? "")).find(Boolean) ??
    (names.length === 0 && installed?.once ? `${manager.exec} ${installed.once}` : null);
  return { framework: runner?.id ?? null, command };
}

/** The packages' own test scripts as one command, for a workspace whose root has none. */
export function workspaceTests(manager: Manager, { members }: ScriptSet): string | null {
  const line = members.some((each) => each.has("test")) ? manager.everywhere?.("test") : undefined;
  if (!line) return null;
  const steps = members.flatMap((own) => allSteps({ own, members: [] }, "test"));
  return steps.some(asksToWatch) ? null : underCI(line, steps);
}
