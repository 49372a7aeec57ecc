import { existsSync, lstatSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Problem } from "../../../core/problem.ts";
import { isTestSource } from "../../languages/java/paths.ts";
import type { Site } from "./site.ts";
import { hashOf } from "./store.ts";

/** What Maven's build is made from. */
export interface Survey {
  files: string[];
  /** Stands for all but the tests, which javac alone brings up to date. */
  key: string;
  /** The content of each test source. */
  tests: Record<string, string>;
}

const largestHashed = 1024 * 1024;

async function listFiles({ origin, run }: Site, ...args: string[]): Promise<string[]> {
  const { code, output } = await run("git", ["ls-files", "-z", ...args], origin);
  if (code !== 0) throw new Problem(`git could not list the files: ${output}`, "Check the repository.");
  return output.split("\0").filter(Boolean);
}

export async function takeSurvey(site: Site): Promise<Survey> {
  const { origin, env } = site;
  const inputs = [
    ":(glob)**/src/**",
    ":(glob)**/.mvn/**",
    ":(exclude,glob)**/target/**",
    ":(exclude,glob)**/node_modules/**",
  ];
  const queue = new Set([
    ...(await listFiles(site, "--cached", "--others", "--exclude-standard")),
    ...(await listFiles(site, "--others", "--ignored", "--exclude-standard", "--", ...inputs)),
  ]);
  const survey: Survey = { files: [], key: "", tests: {} };
  const contents: string[] = [];
  for (const path of queue) {
    const stat = lstatSync(join(origin, path), { throwIfNoEntry: false });
    const above = /^(|.*?\/)target(\/|$)/.exec(path)?.[1];
    if (!stat || (above !== undefined && existsSync(join(origin, above, "pom.xml")))) continue;
    if (stat.isDirectory()) {
      // A submodule, which git lists as one entry.
      for (const name of readdirSync(join(origin, path)))
        if (!/^(\.git|node_modules)$/.test(name)) queue.add(`${path}/${name}`);
      continue;
    }
    survey.files.push(path);
    const isHashed = stat.isFile() && stat.size <= largestHashed;
    const content = isHashed ? hashOf(readFileSync(join(origin, path))) : `${stat.size} ${stat.mtimeMs}`;
    if (isTestSource(path)) survey.tests[path] = content;
    else contents.push(`${path} ${content}`);
  }
  const settings = [env.JAVA_HOME, env.MAVEN_OPTS, env.MAVEN_ARGS].map((value) => value ?? "");
  return { ...survey, key: hashOf(...settings, ...contents.sort()) };
}
