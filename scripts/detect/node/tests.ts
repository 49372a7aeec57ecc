import { asksToWatch, defaultWatcher, program, watchFlag } from "../commands/hazards.ts";
import type { Offer } from "../ecosystem.ts";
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

const runners: Runner[] = [
  { id: "vitest", call: program("vitest"), dependency: "vitest", once: "vitest run" },
  { id: "jest", call: program("jest|(react-scripts|craco|react-app-rewired) test"), dependency: "jest", once: "jest" },
  { id: "mocha", call: program("(_|ts-)?mocha"), dependency: "mocha", once: "mocha" },
  { id: "ava", call: program("ava"), dependency: "ava", once: "ava" },
  { id: "node-test", call: /\b(node|tsx)\b.* --test($|[\s"'])|\bborp\b/ },
  { id: "bun-test", call: program("bun test") },
  { id: "jasmine", call: program("jasmine"), dependency: "jasmine", once: "jasmine" },
  { id: "karma", call: program("karma"), dependency: "karma" },
  { id: "tape", call: program("tape"), dependency: "tape" },
  { id: "uvu", call: program("uvu"), dependency: "uvu" },
  { id: "qunit", call: program("qunit"), dependency: "qunit" },
  { id: "tap", call: program("tap"), dependency: "tap", once: "tap" },
  { id: "playwright", call: program("playwright test"), dependency: "@playwright/test" },
  { id: "cypress", call: program("cypress"), dependency: "cypress" },
];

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
  if (/^(node .*--test|bun test)\b/.test(call)) return call;
  return runners.some(({ dependency }) => dependency === call.split(" ")[0]) ? `${manager.exec} ${call}` : null;
}

const wholeSuite = ["test", "test:run", "test:once", "test:ci", "test-ci", "tests"];
export const testScripts = [...wholeSuite, "test:unit", "test-unit", "unit"];

type Way = Omit<Offer, "source">;

export interface Tests {
  framework: string | null;
  /** Best first. */
  ways: Way[];
}

/** How a package's tests run, by commands that never watch. */
export function testsOf(manager: Manager, scripts: ScriptSet, depends: (name: string) => boolean): Tests {
  const names = testScripts.filter((name) => scripts.own.has(name));
  const steps = names.flatMap((name) => allSteps(scripts, name));
  const installed = runners.find(({ dependency }) => dependency && depends(dependency));
  const runner = runners.find(({ call }) => steps.some((step) => call.test(step))) ?? installed;

  const declared = names.flatMap((name) => {
    const value = runOnce(manager, scripts, name);
    const isAsItIs = wholeSuite.includes(name) && value === manager.run(name);
    return value ? [{ value, isAsItIs, isDeclared: true, steps: allSteps(scripts, name) }] : [];
  });
  const calls = names.flatMap((name) => stepsOf(scripts.own.get(name) ?? ""));
  const direct = calls.flatMap((call) => withoutWatch(manager, call) ?? []);
  if (names.length === 0 && installed?.once) direct.push(`${manager.exec} ${installed.once}`);
  const ways = [
    ...declared.sort((one, other) => Number(other.isAsItIs) - Number(one.isAsItIs)),
    ...direct.map((value) => ({ value })),
  ];
  return { framework: runner?.id ?? null, ways };
}

/** A line that runs each package's own test script, if it can be kept from watching. */
export function workspaceTests(line: string, { members }: ScriptSet): Way | null {
  const steps = members.flatMap((own) => allSteps({ own, members: [] }, "test"));
  const value = steps.some(asksToWatch) ? null : underCI(line, steps);
  return value ? { value, steps, isDeclared: true } : null;
}
