import { execFileSync } from "node:child_process";
import { renameSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cleanEnv, git, makeFolder, makeRepository, write } from "../support/repository.ts";
import { detectAt, scripted } from "./detecting.ts";

test("the code host comes from the remote, whose address stays out of the result", async () => {
  const root = makeRepository();
  const hosts = {
    "git@github.com:a/b.git": "github",
    "https://me:secret@gitlab.example.com/a/b": "gitlab",
    "git@ssh.dev.azure.com:v3/a/b/c": "azure-devops",
    "https://example.com/github.com/b": null,
  };
  for (const [url, host] of Object.entries(hosts)) {
    git(root, "config", "remote.origin.url", url);
    const found = await detectAt(root);
    expect(found.codeHost).toBe(host);
    expect(JSON.stringify(found)).not.toContain("secret");
  }
});

test("the default branch is the remote's, in a worktree too, and unknown where in doubt", async () => {
  const root = makeRepository();
  git(root, "checkout", "-qb", "feature");
  expect((await detectAt(root)).defaultBranch).toBe("main");
  git(root, "branch", "master");
  expect((await detectAt(root)).defaultBranch).toBeNull();
  git(root, "config", "remote.origin.url", "../other");
  git(root, "symbolic-ref", "refs/remotes/origin/HEAD", "refs/remotes/origin/release/2");
  const other = join(makeFolder(), "tree");
  git(root, "worktree", "add", "-q", other, "main");
  expect((await detectAt(other)).defaultBranch).toBe("release/2");
});

test("none of several repositories speaks for their folder", async () => {
  const root = makeFolder();
  renameSync(makeRepository({ "go.mod": "module a", "a.go": "" }), join(root, "api"));
  renameSync(makeRepository({ ...scripted({ test: "jest" }), "a.js": "" }), join(root, "web"));
  expect(await detectAt(root)).toMatchObject({
    language: null,
    commands: { test: null },
    repositories: [{ path: "api", defaultBranch: "main" }, { path: "web" }],
    packages: [
      { path: "api", commands: { test: "cd api && go test ./..." }, sources: { packageManager: "api/go.mod" } },
      { path: "web", commands: { test: "cd web && npm test" } },
    ],
  });
});

test.each([10, 12_000])("a manifest that is not committed is seen among %i files", async (size) => {
  const root = makeRepository({ ...scripted({}), ".gitignore": "out\n", "old/a.go": "" });
  const blob = git(root, "rev-parse", "HEAD:old/a.go");
  const input = Array.from({ length: size }, (_, at) => `100644 ${blob}\tsrc/a/long/way/down/${at}.js\n`).join("");
  execFileSync("git", ["update-index", "--index-info"], { cwd: root, env: cleanEnv, input });
  write(root, { "old/go.mod": "", "new/er/Cargo.toml": "", "out/Cargo.toml": "" });
  expect((await detectAt(root)).packages.map(({ path }) => path)).toEqual(["new/er", "old"]);
});
