import { cpSync, mkdtempSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Environment } from "../core/context.ts";
import { Problem } from "../core/problem.ts";
import { exec, printed } from "../core/process.ts";
import { shellWord } from "../core/words.ts";

export interface Stage {
  project: string;
  /** The folder with the built plugins. */
  plugins: string;
  env: Environment;
  print(text: string): void;
}

async function run({ env }: Stage, cwd: string, program: string, args: string[]): Promise<string> {
  const finished = await exec(program, args, { cwd, env, deadlineMs: 300_000 });
  if (finished.end === "not-found") throw new Problem(`${program} is not on the PATH.`, "Install it, then try again.");
  if (finished.code !== 0) throw new Problem(printed(finished), "Mend that, then run `npm start` again.");
  return printed(finished);
}

async function show(stage: Stage, cwd: string, plugin: string, args: string[]): Promise<void> {
  stage.print(`\n$ groundwork ${args.map(shellWord).join(" ")}`);
  stage.print(
    await run(stage, cwd, process.execPath, [join(stage.plugins, plugin, "dist", "groundwork.mjs"), ...args]),
  );
}

/** Runs the helpers on a temporary copy of the example shop, and returns where that is. */
export async function tourShop(stage: Stage): Promise<string> {
  const shop = mkdtempSync(join(stage.env.TMPDIR ?? tmpdir(), "groundwork-shop-"));
  cpSync(join(stage.project, "examples", "shop"), shop, { recursive: true });
  const settings = [
    "user.name=Groundwork",
    "user.email=groundwork@example.com",
    "commit.gpgsign=false",
    "core.hooksPath=.git/hooks",
  ];
  for (const args of [
    ["init", "-q"],
    ["add", "."],
    ["commit", "-q", "-m", "Open the shop"],
  ]) {
    await run(stage, shop, "git", [...settings.flatMap((setting) => ["-c", setting]), ...args]);
  }
  stage.print(`A tour of Groundwork's helpers on a copy of examples/shop, in ${shop}. No model is involved.`);

  await show(stage, shop, "repo", ["init", "--quick", "--apply"]);
  await show(stage, shop, "testing", ["coverage"]);
  stage.print(
    "\nSample input: examples/sample-tests/new.test.js stands in for a model's tests. Some are bad on purpose.",
  );
  cpSync(join(stage.project, "examples", "sample-tests", "new.test.js"), join(shop, "test", "new.test.js"));
  await show(stage, shop, "testing", ["gate", "test/new.test.js", "--target", "src/cart.js"]);
  await show(stage, shop, "journal", ["pulse", "The gate found that shipping is not free at exactly 5000."]);
  await show(stage, shop, "journal", ["pulse", "--show"]);
  stage.print("\nTo see what Groundwork makes of your own repository, without changing it: npm start -- DIR");
  return shop;
}

/** Writes nothing, and runs none of the repository's code. */
export async function previewRepository(stage: Stage, folder: string): Promise<void> {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
    throw new Problem(`${folder} is not a folder.`, "Name a repository: npm start -- DIR");
  }
  await show(stage, folder, "repo", ["init", "--quick"]);
  await show(stage, folder, "testing", ["targets", "."]);
}
