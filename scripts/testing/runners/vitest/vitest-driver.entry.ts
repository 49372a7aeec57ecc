// Keeps one vitest server warm, and starts a worker for each test file that the helper asks about.
import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { serve } from "../worker/channel.ts";
import { importVitest, vitestVariable } from "./api.ts";

type Config = Record<string, unknown> & { sequence: object; browser?: { enabled?: boolean } };

interface Specification {
  moduleId: string;
  project: { config: Config };
}

interface Vitest {
  projects: { config: Config }[];
  state: { getUnhandledErrors(): { message?: string }[] };
  standalone?(): Promise<void>;
  init(): Promise<void>;
  invalidateFile(path: string): void;
  globTestSpecifications?(filters: string[]): Promise<Specification[]>;
  runTestSpecifications(specifications: Specification[]): Promise<unknown>;
}

interface NodeApi {
  parseCLI(argv: string[]): { options: object };
  createVitest(...args: [mode: string, options: object] | [options: object]): Promise<Vitest>;
}

const [folder = "", ...flags] = process.argv.slice(2);
const workerFile = join(import.meta.dirname, "vitest-worker.mjs").replaceAll("\\", "/");
Object.assign(process.env, { [vitestVariable]: folder, TEST: "true", VITEST: "true" });
process.env.NODE_ENV ??= "test";

/** A retry would hide a flaky test, and a shuffle or a shared process would blur whose result is whose. */
const settings = { pool: "forks", isolate: true, includeTaskLocation: true, allowOnly: true, bail: 0, retry: 0 };

const api = (await importVitest<NodeApi>(folder, "./node")) as NodeApi;
const vitest = await api.createVitest("test", {
  ...api.parseCLI(["vitest", "run", ...flags]).options,
  ...settings,
  watch: false,
  cache: false,
  silent: true,
  reporters: [{}],
  coverage: { enabled: false },
  typecheck: { enabled: false },
});
if (!vitest.globTestSpecifications) throw new Error("Groundwork needs vitest 3 or later.");
const ownRunners = new Set(vitest.projects.map(({ config }) => config).filter(({ runner }) => runner));
for (const { config } of vitest.projects) {
  const sequence = { ...config.sequence, shuffle: false, concurrent: false };
  Object.assign(config, settings, { sequence, runner: workerFile, poolOptions: undefined });
}
await (vitest.standalone ?? vitest.init).call(vitest);

const texts = new Map<string, string>();

await serve(async ({ root, file }) => {
  const path = resolve(root, file);
  const text = readFileSync(path, "utf8");
  if (texts.has(path) && texts.get(path) !== text) vitest.invalidateFile(path.replaceAll("\\", "/"));
  texts.set(path, text);
  const found = (await vitest.globTestSpecifications?.([path]))?.filter(({ moduleId }) => resolve(moduleId) === path);
  const usable = found?.find(({ project: { config } }) => !config.browser?.enabled && !ownRunners.has(config));
  if (!usable) {
    const error = found?.length
      ? "it runs in a browser or under a custom runner"
      : "vitest's config does not include it";
    return { state: "excluded", error };
  }
  await vitest.runTestSpecifications([usable]);
  return { state: "died", error: vitest.state.getUnhandledErrors()[0]?.message ?? "vitest's worker ended early" };
});
