// Maven builds the user's code as it is, without faults, in a tree of its own. It goes no further than `test`, so it
// installs nothing.
import { cpSync, existsSync, mkdtempSync, realpathSync, writeFileSync } from "node:fs";
import { join, posix, sep } from "node:path";
import { Problem } from "../../../core/problem.ts";
import { clip } from "../../../core/words.ts";
import { failureIn, jdkIn, type Module, modulesIn } from "./log.ts";
import { mavenCommand, reactorOf } from "./poms.ts";
import type { Site } from "./site.ts";

export interface Answer {
  tree: string;
  jdk: { home: string; version: number };
  modules: Module[];
}

const checks = `checkstyle spotless.check spotless.apply enforcer pmd cpd spotbugs jacoco rat license formatter fmt impsort
  animal.sniffer forbiddenapis modernizer spring-javaformat sort editorconfig gitbuildhook.install maven.javadoc`;

const onlyCompile = [
  ...checks.split(/\s+/).map((name) => `-D${name}.skip=true`),
  "-DskipTests",
  // A pom can overrule `skipTests`, but not a filter that matches nothing.
  ...["-Dtest=GroundworkRunsNone", "-DfailIfNoTests=false", "-Dsurefire.failIfNoSpecifiedTests=false"],
];

async function runMaven(site: Site, command: string, args: string[], cwd: string): Promise<string> {
  // The quicker compiler makes larger frames, and javac recurses deeply over a long chain of `+`.
  const MAVEN_OPTS = `-XX:TieredStopAtLevel=1 -Xss16m ${site.env.MAVEN_OPTS ?? ""}`;
  const call = ["--batch-mode", "-Dstyle.color=never", ...args];
  // A wrapper often lacks its executable bit.
  const [program, all] = command.endsWith("/mvnw") ? ["sh", [command, ...call]] : [command, call];
  const { code, output } = await site.run(program, all, cwd, { ...site.env, MAVEN_OPTS });
  if (code === null && !output.includes("Maven"))
    throw new Problem("Maven is not installed, and the project has no mvnw.", "Install Maven and a JDK.");
  return output;
}

/** Builds a module, what it needs, and the modules that use it. One of those that fails is only left out. */
export async function askMaven(site: Site, files: string[], module: string): Promise<Answer> {
  const tree = realpathSync(mkdtempSync(join(site.scratch, "maven-")));
  // Plugins that stamp a commit into the build need a history.
  await site.run(
    "git",
    ["clone", "--quiet", "--shared", "--no-checkout", "--template=", "--", site.origin, tree],
    tree,
  );
  for (const path of files.filter((each) => existsSync(join(site.origin, each))))
    cpSync(join(site.origin, path), join(tree, path), { verbatimSymlinks: true });

  const { top, wanted } = reactorOf(site.origin, module);
  const projects = wanted.map((folder) => `${posix.relative(`/${top}`, `/${folder}`) || "."}/pom.xml`).join(",");
  const args = [
    "--debug",
    "--fail-never",
    "--threads=1",
    "--projects",
    projects,
    "--also-make",
    ...onlyCompile,
    "test",
  ];
  const log = await runMaven(site, mavenCommand(tree, top), args, join(tree, top));
  const modules = modulesIn(log);
  if (modules.some(({ folder }) => folder === join(tree, module))) return { tree, jdk: jdkIn(log), modules };
  throw new Problem(
    `Maven could not build ${posix.join(module, "pom.xml")}: ${clip(failureIn(log).replaceAll(tree + sep, ""), 600)}`,
    "Get `mvn test-compile` to pass, then run the command again. Nothing was changed.",
  );
}

/**
 * Surefire adds JUnit's launcher and engine by itself, in the version of the project's JUnit. These are the same jars,
 * which Maven is asked for only where no test has run yet.
 */
export async function launcherFor(site: Site, classPath: string[], module: string): Promise<string[]> {
  const found = (name: string): RegExpExecArray | undefined =>
    classPath
      .map((jar) => new RegExp(`^(.*)[\\\\/]org[\\\\/]junit[\\\\/]\\w+[\\\\/]${name}[\\\\/]([^\\\\/]+)`).exec(jar))
      .find((match) => match !== null);
  const [platform, jupiter] = [found("junit-platform-commons"), found("junit-jupiter-api")];
  if (!platform || !jupiter) return [];
  const missing = [
    ["platform", "junit-platform-launcher", platform[2]],
    ["platform", "junit-platform-engine", platform[2]],
    ["jupiter", "junit-jupiter-engine", jupiter[2]],
  ].filter(([, name = ""]) => !found(name));
  const jars = missing.map(([group = "", name = "", version = ""]) =>
    join(platform[1] ?? "", "org", "junit", group, name, version, `${name}-${version}.jar`),
  );
  if (jars.every(existsSync)) return jars;

  // Maven fetches a build's extensions as it reads the pom, so this needs no plugin.
  const extensions = missing.map(
    ([group, name, version]) =>
      `<extension><groupId>org.junit.${group}</groupId><artifactId>${name}</artifactId><version>${version}</version></extension>`,
  );
  const folder = mkdtempSync(join(site.scratch, "launcher-"));
  const { top } = reactorOf(site.origin, module);
  writeFileSync(
    join(folder, "pom.xml"),
    `<project><modelVersion>4.0.0</modelVersion><groupId>groundwork</groupId><artifactId>launcher</artifactId>
    <version>0</version><packaging>pom</packaging><build><extensions>${extensions.join("")}</extensions></build></project>`,
  );
  if (existsSync(join(site.origin, top, ".mvn")))
    cpSync(join(site.origin, top, ".mvn"), join(folder, ".mvn"), { recursive: true });
  const wrapper = mavenCommand(site.origin, top);
  const command = wrapper === "mvn" ? wrapper : join(folder, wrapper.replace(/^.*[\\/]/, ""));
  if (wrapper !== "mvn") cpSync(wrapper, command);
  const log = await runMaven(site, command, [`-Dmaven.repo.local=${platform[1]}`, "validate"], folder);
  if (jars.every(existsSync)) return jars;
  throw new Problem(
    `Maven could not fetch JUnit's launcher: ${clip(failureIn(log), 400)}`,
    "Run `mvn test` once, which fetches it, then run the command again.",
  );
}
