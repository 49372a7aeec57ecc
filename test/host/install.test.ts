import { join } from "node:path";
import { expect, test } from "vitest";
import { missingPackages } from "../../scripts/core/packages.ts";
import { builtFolder, runNode } from "../support/helper.ts";
import { makeRepository, read } from "../support/repository.ts";
import { claude } from "./harness/claude.ts";
import { sharedHome } from "./harness/install.ts";
import { bash, editFile, readFile, writeFile } from "./harness/model.ts";
import { session } from "./harness/session.ts";

test("installing groundwork over git brings its plugins, each with its packages", async () => {
  const home = await sharedHome();
  const { stdout } = await claude(home, home, ["plugin", "list", "--json"]);
  const listed = JSON.parse(stdout).filter(({ id }) => id.endsWith("@groundwork"));
  const folders = Object.fromEntries(listed.map(({ id, installPath }) => [id.replace("@groundwork", ""), installPath]));
  const { dependencies } = JSON.parse(read(builtFolder("groundwork"), ".claude-plugin/plugin.json"));

  expect(dependencies).toEqual(expect.arrayContaining(["repo", "testing", "journal"]));
  expect(Object.keys(folders).sort()).toEqual(["groundwork", ...dependencies].sort());
  expect(listed.filter(({ enabled, errors }) => !enabled || errors?.length)).toEqual([]);
  for (const plugin of dependencies) {
    expect(folders[plugin].startsWith(home)).toBe(true);
    expect(missingPackages(folders[plugin]), plugin).toEqual([]);
  }
  const undo = await runNode(makeRepository(), [join(folders.repo, "dist/groundwork.mjs"), "undo"]);
  expect(undo).toEqual({ code: 0, stdout: "Nothing to undo.\n", stderr: "" });
});

test("a call that nothing allows shows as a denial, and allowed edits go through", async () => {
  const root = makeRepository({ "old.txt": "one\n" });
  const { denials } = await session(
    root,
    "Change some files",
    function* () {
      yield bash("node --eval 0");
      yield writeFile(join(root, "new.txt"), "new\n");
      yield readFile(join(root, "old.txt"));
      yield editFile(join(root, "old.txt"), "one", "two");
      return "Done.";
    },
    { allow: ["Write", "Edit"] },
  );
  expect(denials).toMatchObject([{ tool_name: "Bash" }]);
  expect([read(root, "new.txt"), read(root, "old.txt")]).toEqual(["new\n", "two\n"]);
});
