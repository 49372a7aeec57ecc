import { execFileSync } from "node:child_process";
import { lstatSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, readlinkSync, writeFileSync } from "node:fs";
import { devNull } from "node:os";
import { dirname, join, resolve } from "node:path";

export const projectRoot = resolve(import.meta.dirname, "../..");

export type Files = Record<string, string | Buffer>;

/** An environment with nothing of the developer's in it but the PATH. */
export const cleanEnv = {
  PATH: process.env.PATH,
  HOME: process.env.GROUNDWORK_TEST_SCRATCH,
  TMPDIR: process.env.GROUNDWORK_TEST_SCRATCH,
  GIT_CONFIG_GLOBAL: devNull,
  GIT_CONFIG_NOSYSTEM: "1",
  GIT_AUTHOR_NAME: "test",
  GIT_AUTHOR_EMAIL: "test@example.com",
  GIT_COMMITTER_NAME: "test",
  GIT_COMMITTER_EMAIL: "test@example.com",
};

export function write(root: string, files: Files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), content);
  }
}

export const read = (root: string, path: string) => readFileSync(join(root, path), "utf8");

export const git = (root: string, ...args: string[]) =>
  execFileSync("git", args, { cwd: root, env: cleanEnv, encoding: "utf8", stdio: "pipe" }).trim();

export function commitAll(root: string, message = "Commit") {
  git(root, "add", "-A");
  git(root, "commit", "-q", "--allow-empty", "-m", message);
}

/** A folder outside git. Its name has a space and a non-ASCII letter, so every test covers those. */
export function makeFolder(files: Files = {}) {
  const root = mkdtempSync(join(process.env.GROUNDWORK_TEST_SCRATCH as string, "my répo "));
  write(root, files);
  return root;
}

/** A git repository with these files committed. */
export function makeRepository(files: Files = {}) {
  const root = makeFolder(files);
  git(root, "init", "-q", "-b", "main");
  commitAll(root);
  return root;
}

/** Every folder, link and file of a work tree with its mode and bytes, to prove that nothing changed. */
export function snapshot(root: string, folder = ""): Record<string, string> {
  const entries = readdirSync(join(root, folder)).filter((name) => name !== ".git");
  return Object.assign(
    {},
    ...entries.map((name) => {
      const path = folder ? `${folder}/${name}` : name;
      const stat = lstatSync(join(root, path));
      if (stat.isSymbolicLink()) return { [path]: `link to ${readlinkSync(join(root, path))}` };
      if (stat.isDirectory()) return { [path]: "folder", ...snapshot(root, path) };
      return { [path]: `${stat.mode.toString(8)} ${readFileSync(join(root, path), "latin1")}` };
    }),
  );
}
