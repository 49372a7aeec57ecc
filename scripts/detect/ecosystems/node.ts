import { stringAt, type Table, tableAt } from "../data.ts";
import type { ProjectType } from "../detection.ts";
import { type Ecosystem, frameworksOf, type Offer, type Project, roles } from "../ecosystem.ts";
import { managerOf } from "../node/managers.ts";
import { nxTarget, orchestrated } from "../node/orchestrators.ts";
import { devPortOf } from "../node/port.ts";
import { allSteps, readScripts } from "../node/scripts.ts";
import { testScripts, testsOf, workspaceTests } from "../node/tests.ts";
import { workspaceGlobs } from "../node/workspace.ts";
import { isDeno } from "./deno.ts";

/** These count as development dependencies too, because a bundler leaves them there. */
const bundledFrameworks = {
  angular: "@angular/core",
  astro: "astro",
  electron: "electron",
  next: "next",
  nuxt: "nuxt",
  react: "react",
  "react-native": "react-native",
  remix: "@remix-run/react",
  svelte: "svelte",
  sveltekit: "@sveltejs/kit",
  vue: "vue",
};
const serverFrameworks = { express: "express", fastify: "fastify", hono: "hono", koa: "koa", nest: "@nestjs/core" };

const scriptNames = {
  test: testScripts,
  lint: ["lint", "lint:check", "check:lint", "eslint"],
  typecheck: ["typecheck", "type-check", "check:types", "check-types", "test:types", "lint:types", "types", "tsc"],
  format: ["format", "fmt", "format:write", "format:fix", "prettier:write", "prettier:fix", "prettier"],
  build: ["build", "compile"],
  dev: ["dev", "start:dev", "develop", "serve", "start"],
};

/** A library may be built on a framework, so what it offers to others decides first. */
function typeOf(manifest: Table | null, hasFramework: boolean): ProjectType | null {
  if (!manifest) return null;
  const offers = manifest.exports ?? manifest.types ?? manifest.files ?? manifest.peerDependencies;
  if (manifest.bin && !hasFramework) return "cli";
  return offers && !(manifest.private && hasFramework && !manifest.peerDependencies) ? "library" : null;
}

export const node: Ecosystem = {
  languages: ["javascript", "typescript"],
  manifests: ["package.json", "pnpm-workspace.yaml", "project.json"],
  applies: (folder) =>
    !isDeno(folder) &&
    (folder.has("package.json", "pnpm-workspace.yaml") || /"(targets|projectType)"/.test(folder.text("project.json"))),
  workspace: workspaceGlobs,

  // Many a nested `package.json` only sets the module type, or lists what a release ships.
  async standsAlone(folder) {
    const scripts = await readScripts(folder);
    return Object.values(scriptNames).some((names) => names.some((name) => scripts.has(name)));
  },

  async describe(folder, { workspace, members, ci }) {
    const manifest = await folder.parse("package.json", "json");
    const shows = <Value>(value: Value | null | undefined) => folder.shows("package.json", value);
    const source = folder.at("package.json");
    const manager = await managerOf(workspace ?? folder, ci);
    const scripts = { own: await readScripts(folder), members: await Promise.all(members.map(readScripts)) };
    const needed = tableAt(manifest, "dependencies");
    const all = { ...tableAt(manifest, "devDependencies"), ...needed };
    const versionIn = (table: Table) => (name: string) => (name in table ? String(table[name]) : undefined);
    const tests = testsOf(manager, scripts, (name) => name in all);

    const commands: Project["commands"] = {};
    const inMembers = (name: string): number => scripts.members.filter((each) => each.has(name)).length;
    const everywhere = async (name: string | undefined): Promise<Offer | null> =>
      name ? ((await orchestrated(folder, manager, name)) ?? shows(manager.everywhere?.(name))) : null;
    for (const role of roles) {
      const names = scriptNames[role];
      const own = names.find((each) => scripts.own.has(each));
      let other: Offer | null = null;
      if (!own && workspace && folder.has("project.json")) {
        other = await nxTarget(folder, workspace, manager, role === "dev" ? "serve" : role);
      } else if (!own && role !== "dev" && members.length > 0) {
        const shared = role === "test" ? inMembers(role) && role : names.find((each) => inMembers(each) > 1);
        other = shared
          ? await everywhere(shared)
          : folder.has("nx.json")
            ? await orchestrated(folder, manager, role)
            : null;
        const once = role === "test" && other ? workspaceTests(other.value, scripts) : other;
        other = other && once && { ...other, ...once };
      }
      if (role === "test") commands.test = [other, ...tests.ways.map((way) => ({ ...way, source }))];
      else commands[role] = own ? { value: manager.run(own), source, isDeclared: true } : other;
    }
    // A file of references checks nothing by itself.
    const compiles = "typescript" in all && folder.has("tsconfig.json") && members.length === 0;
    if (!commands.typecheck && compiles && !folder.text("tsconfig.json").includes('"references"')) {
      commands.typecheck = folder.shows("tsconfig.json", `${manager.exec} tsc --noEmit`);
    }

    const frameworks = [
      ...frameworksOf(bundledFrameworks, source, versionIn(all)),
      ...frameworksOf(serverFrameworks, source, versionIn(needed)),
    ];
    const dev = scriptNames.dev.find((name) => scripts.own.has(name));
    const compiler = versionIn(all)("typescript");
    const nxName = manifest ? undefined : stringAt(await folder.parse("project.json", "jsonc"), "name");
    return {
      name: shows(stringAt(manifest, "name")) ?? folder.shows("project.json", nxName),
      versions: {
        typescript: shows(/^[^:]*\d[^:]*$/.test(compiler ?? "") ? compiler : null),
        javascript: shows(stringAt(manifest, "engines.node")),
      },
      packageManager: { value: manager.id, source: manager.source },
      testFramework: shows(tests.framework) ?? folder.match("project.json", /"@n(?:x|rwl)\/(jest|vitest):/),
      frameworks,
      projectType: shows(typeOf(manifest, frameworks.length > 0)),
      devPort: dev ? devPortOf(folder, allSteps({ ...scripts, members: [] }, dev)) : null,
      commands,
    };
  },
};
