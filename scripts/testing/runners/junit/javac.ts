// What changes from call to call is compiled by javac alone, into folders that go before Maven's on the class path.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { Problem } from "../../../core/problem.ts";
import type { CompileError } from "../../languages/language.ts";
import type { Build } from "./build.ts";
import { runtimeSources, type Site, storeOf } from "./site.ts";
import { ensureFolder, hashOf } from "./store.ts";

export interface Compiled {
  classes: string;
  /** What javac said, if it failed. */
  refusal?: string;
}

interface Job {
  /** What the result depends on, besides the sources. */
  key: string[];
  sources: string[];
  classPath: string[];
  options: string[];
}

const quickStart = ["-J-XX:TieredStopAtLevel=1", "-J-XX:+UseSerialGC", "-J-Xss16m", "-J-Duser.language=en"];

async function javac(
  site: Site,
  { jdk, folder: cwd }: Build,
  { key, sources, classPath, options }: Job,
): Promise<Compiled> {
  const name = hashOf(jdk.home, ...key, ...options, ...sources.map((path) => readFileSync(path)));
  const folder = await ensureFolder(join(storeOf(site), `javac-${name}`), async (draft) => {
    const [classes = "", generated = ""] = ["classes", "generated"].map((each) => join(draft, each));
    for (const each of [classes, generated]) mkdirSync(each);
    const own = ["-g", "-nowarn", "-Xmaxerrs", "9999", "-implicit:none", "-d", classes, "-s", generated];
    const args = [...quickStart, ...own, "-sourcepath", runtimeSources(site), ...options, ...sources];
    const env = { ...site.env, CLASSPATH: classPath.join(delimiter) };
    const { code, output } = await site.run(join(jdk.home, "bin", "javac"), args, cwd, env);
    if (code !== 0 && errorsIn(output).length === 0)
      throw new Problem(`javac failed: ${output.slice(-400)}`, "Check that Maven runs on a full JDK.");
    if (code !== 0) writeFileSync(join(draft, "refusal.txt"), output.split(join(site.root, "/")).join(""));
    // A processor saw only these sources, so an index that it wrote would hide Maven's whole one.
    for (const path of readdirSync(classes, { recursive: true, encoding: "utf8" }))
      if (/^META-INF$/.test(path)) rmSync(join(classes, path), { recursive: true });
  });
  const refusal = join(folder, "refusal.txt");
  return { classes: join(folder, "classes"), refusal: existsSync(refusal) ? readFileSync(refusal, "utf8") : undefined };
}

export function errorsIn(output: string): (CompileError & { path: string })[] {
  const errors = output.matchAll(
    /^(.*\.java):(\d+): error: (.*)\r?\n(?:.*\r?\n( *)\^((?:\r?\n +(?:symbol|location): .*)*))?/gm,
  );
  return [...errors].map(([, path = "", line, message = "", indent = "", symbol = ""]) => ({
    path,
    line: Number(line),
    column: indent.length + 1,
    message: message + symbol.replace(/\s+/g, " "),
  }));
}

export const compileTarget = (site: Site, build: Build): Promise<Compiled> =>
  javac(site, build, { key: [build.id, site.target], sources: [join(site.root, site.target)], ...build.main });

export async function compileTests(site: Site, build: Build, file: string): Promise<Compiled | undefined> {
  const paths = build.editedTests(file).sort();
  if (paths.length === 0) return undefined;
  const sources = paths.map((path) => join(site.root, path));
  return javac(site, build, { key: [build.id, ...paths], sources, ...build.test });
}

/** The worker is compiled against the project's own JUnit, whatever its version. */
export function compileWorker(site: Site, build: Build, libraries: string[], framework: string): Promise<Compiled> {
  const folder = join(runtimeSources(site), "groundwork_runtime");
  const names = readdirSync(folder).filter((name) => !/^Junit\d/.test(name) || name.startsWith(framework));
  const classPath = libraries.filter((jar) => /junit|opentest4j|apiguardian|hamcrest/.test(jar));
  const sources = names.map((name) => join(folder, name));
  return javac(site, build, { key: classPath, sources, classPath, options: ["-proc:none"] });
}
