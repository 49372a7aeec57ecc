import { tableAt } from "../data.ts";
import { type Ecosystem, eachRole, idsOf } from "../ecosystem.ts";
import { managerOf } from "../node/managers.ts";
import { readScripts } from "../node/scripts.ts";
import { testScripts, testsOf, workspaceTests } from "../node/tests.ts";
import { workspaceGlobs } from "../node/workspace.ts";

/** These count as development dependencies too, because a bundler leaves them there. */
const bundledFrameworks = {
  angular: "@angular/core",
  electron: "electron",
  next: "next",
  nuxt: "nuxt",
  react: "react",
  sveltekit: "@sveltejs/kit",
  vue: "vue",
};
const serverFrameworks = { express: "express", fastify: "fastify", nest: "@nestjs/core" };

const scriptNames = {
  test: testScripts,
  lint: ["lint", "lint:check", "check:lint", "eslint"],
  typecheck: ["typecheck", "type-check", "check:types", "check-types", "test:types", "lint:types", "types", "tsc"],
  format: ["format", "fmt", "format:write", "format:fix", "prettier:write", "prettier:fix", "prettier"],
  build: ["build", "compile"],
  dev: ["dev", "start:dev", "develop", "serve", "start"],
};

export const node: Ecosystem = {
  languages: ["javascript", "typescript"],
  manifests: ["package.json", "pnpm-workspace.yaml"],
  workspace: workspaceGlobs,

  // Many a nested `package.json` only sets the module type, or lists what a release ships.
  async standsAlone(folder) {
    const scripts = await readScripts(folder);
    return Object.values(scriptNames).some((names) => names.some((name) => scripts.has(name)));
  },

  async describe(folder, { workspace, members }) {
    const manifest = await folder.parse("package.json", "json");
    const manager = await managerOf(workspace ?? folder);
    const scripts = { own: await readScripts(folder), members: await Promise.all(members.map(readScripts)) };
    const needs = (name: string): boolean => name in tableAt(manifest, "dependencies");
    const depends = (name: string): boolean => needs(name) || name in tableAt(manifest, "devDependencies");
    const tests = testsOf(manager, scripts, depends);
    const commands = eachRole((role) => {
      const name = scriptNames[role].find((each) => scripts.own.has(each));
      if (name) return manager.run(name);
      const shared = scriptNames[role].find((each) => scripts.members.filter((one) => one.has(each)).length > 1);
      return shared && role !== "dev" ? manager.everywhere?.(shared) : null;
    });
    const inMembers = testScripts.some((name) => scripts.own.has(name)) ? null : workspaceTests(manager, scripts);
    const compiles = depends("typescript") && folder.has("tsconfig.json") && members.length === 0;
    // A file of references checks nothing by itself.
    const checks = compiles && !folder.text("tsconfig.json").includes('"references"');
    return {
      packageManager: manager.id,
      testFramework: tests.framework,
      frameworks: [...idsOf(bundledFrameworks, depends), ...idsOf(serverFrameworks, needs)],
      commands: {
        ...commands,
        test: inMembers ?? tests.command,
        typecheck: commands.typecheck ?? (checks ? `${manager.exec} tsc --noEmit` : null),
      },
    };
  },
};
