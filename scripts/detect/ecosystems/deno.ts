import { stringAt, strings, tableAt, valueAt } from "../data.ts";
import { type Ecosystem, frameworksOf, type Offer } from "../ecosystem.ts";
import type { Folder } from "../folder.ts";

const manifests = ["deno.json", "deno.jsonc"];
const known = { fresh: "fresh", hono: "hono", react: "react" };
const nodeLocks = ["package-lock.json", "pnpm-lock.yaml", "yarn.lock", "bun.lock", "bun.lockb"];

/** A Node package may keep a `deno.json` only to publish to a second registry. */
export const isDeno = (folder: Folder): boolean =>
  folder.has(...manifests) &&
  !(folder.has("package.json") && folder.has(...nodeLocks)) &&
  (folder.has("deno.lock") || !folder.text("package.json").includes('"scripts"'));

const fileOf = (folder: Folder): string => folder.first(...manifests) ?? "deno.json";

export const deno: Ecosystem = {
  languages: ["typescript", "javascript"],
  manifests,
  ordinaryTest: /^deno test( (-A|--(allow-[a-z]+|parallel|doc|unstable[a-z-]*)))*$/,
  applies: isDeno,

  async workspace(folder) {
    const { workspace } = (await folder.parse(fileOf(folder), "jsonc")) ?? {};
    return workspace ? strings(valueAt(workspace, "members") ?? workspace) : null;
  },

  async describe(folder) {
    const file = fileOf(folder);
    const manifest = await folder.parse(file, "jsonc");
    const tasks = tableAt(manifest, "tasks");
    const task = (...choices: string[]): Offer | null => {
      const name = choices.find((each) => each in tasks);
      if (!name) return null;
      const names = new Set([name]);
      const steps: string[] = [];
      for (const each of names) {
        const line = strings(valueAt(tasks[each], "command") ?? tasks[each]).join();
        const called = line.match(/(?<=deno task )[\w:-]+/g) ?? [];
        for (const other of [...called, ...strings(valueAt(tasks[each], "dependencies"))]) names.add(other);
        steps.push(line);
      }
      return { value: `deno task ${name}`, source: folder.at(file), isDeclared: true, steps };
    };
    const shows = (value: string | undefined) => folder.shows(file, value);
    const imports = Object.values(tableAt(manifest, "imports")).join(" ");
    const versionOf = (name: string) => new RegExp(`[:/@]${name}(?:/core)?@([^\\s/]+)`).exec(imports)?.[1];
    return {
      name: shows(stringAt(manifest, "name")),
      packageManager: shows("deno"),
      testFramework: shows("deno-test"),
      frameworks: frameworksOf(known, folder.at(file), versionOf),
      projectType: manifest?.exports ? folder.shows(file, "library") : null,
      commands: manifest
        ? {
            test: [task("test"), shows("deno test")],
            lint: task("lint") ?? shows("deno lint"),
            typecheck: task("typecheck", "check:types") ?? shows("deno check ."),
            format: task("format", "fmt") ?? shows("deno fmt"),
            build: task("build"),
            dev: task("dev", "start"),
          }
        : {},
    };
  },
};
