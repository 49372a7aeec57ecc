import { execFileSync, spawnSync } from "node:child_process";
import { closeSync, existsSync, openSync, writeSync } from "node:fs";
import { join } from "node:path";
import { builtHelper } from "../support/helper.ts";
import {
  cleanEnv,
  commitAll,
  type Files,
  git,
  makeFolder,
  makeRepository,
  projectRoot,
  write,
} from "../support/repository.ts";
import { type Measure, node } from "./measure.ts";

const linesInFile = 1000;
const changedFiles = 10;
const pathOf = (at: number) => `packages/part${at % 50}/src/feature${at % 7}/module${at}.ts`;
const hitsOf = (line: number) => (line % 5 === 0 ? 0 : line % 97);
const numbers = Array.from({ length: linesInFile }, (_, at) => at + 1);

const formats = {
  LCOV: {
    start: "",
    file: (path: string, body: string) => `TN:\nSF:${path}\n${body}end_of_record\n`,
    line: (line: number) =>
      (line % 20 === 1 ? `FN:${line},step${line}\nFNDA:${hitsOf(line)},step${line}\n` : "") +
      `DA:${line},${hitsOf(line)}\n` +
      (line % 10 === 2 ? `BRDA:${line},${line >> 3},0,${hitsOf(line)}\nBRDA:${line},${line >> 3},1,0\n` : ""),
    end: "",
  },
  Cobertura: {
    start: '<?xml version="1.0"?>\n<coverage><packages><package name="all"><classes>\n',
    file: (path: string, body: string) => `<class filename="${path}"><lines>\n${body}</lines></class>\n`,
    line: (line: number) =>
      `<line number="${line}" hits="${hitsOf(line)}" branch=${line % 10 === 2 ? '"true" condition-coverage="50% (1/2)"' : '"false"'}/>\n`,
    end: "</classes></package></packages></coverage>\n",
  },
};

/** A repository with every file of the report, and a branch that changes fifty lines in each of ten. */
function makeCase(format: keyof typeof formats, megabytes: number) {
  const { start, file, line, end } = formats[format];
  const body = numbers.map(line).join("");
  const count = Math.ceil((megabytes * 1e6) / body.length);
  const source = (isChanged: boolean) =>
    numbers.map((at) => `export const value${at} = ${isChanged && at % 20 === 5 ? -at : at};\n`).join("");
  const sources = (total: number, isChanged: boolean): Files =>
    Object.fromEntries(
      Array.from({ length: total }, (_, at) => [pathOf(at), at < changedFiles ? source(isChanged) : "export {};\n"]),
    );
  const root = makeRepository(sources(count, false));
  git(root, "checkout", "-q", "-b", "change");
  write(root, sources(changedFiles, true));
  commitAll(root);
  // Git rereads every file that is as new as its index, which would slow each run of both tools.
  execFileSync("sleep", ["1"]);
  git(root, "status");

  const report = join(makeFolder(), format === "LCOV" ? "lcov.info" : "coverage.xml");
  const descriptor = openSync(report, "w");
  writeSync(descriptor, start);
  for (let at = 0; at < count; at++) writeSync(descriptor, file(pathOf(at), body));
  writeSync(descriptor, end);
  closeSync(descriptor);

  const argv = [builtHelper("testing"), "coverage", "--report", report, "--diff", "main", "--json"];
  const peak = 'data:text/javascript,process.on("exit", () => console.error(process.resourceUsage().maxRSS))';
  // A process starts with its parent's peak, so a small shell stands between.
  const throughShell = ["-c", '"$@"; :', "sh", process.execPath, "--import", peak, ...argv];
  const { stdout, stderr } = spawnSync("sh", throughShell, { cwd: root, env: cleanEnv, maxBuffer: 2 ** 30 });
  const { diff } = JSON.parse(stdout.toString());
  if (diff.total !== changedFiles * 50 || diff.covered !== 0)
    throw new Error(`Wrong figures: ${diff.covered}/${diff.total}`);
  const memory = { peak: Math.round((Number(stderr.toString()) * 1024) / 1e6), target: 200 };
  return { root, report, memory, run: () => node(root, ...argv) };
}

const cases = new Map<string, ReturnType<typeof makeCase>>();

/** Made once, however many measures use it. */
export function diffCoverage(format: keyof typeof formats, megabytes: number) {
  const key = `${format} ${megabytes}`;
  const made = cases.get(key) ?? makeCase(format, megabytes);
  cases.set(key, made);
  return made;
}

/** The least that a reader must do: look at every byte once. */
export const scan = `
const bytes = require("node:fs").readFileSync(process.argv[1]);
let lines = 0;
for (let at = 0; at < bytes.length; at++) if (bytes[at] === 10) lines++;
console.log(lines);`;

/** Installs diff-cover into a virtual environment of its own, the first time. */
function installDiffCover(): string {
  const version = "12.0.0";
  const home = join(projectRoot, ".cache", `diff-cover-${version}`);
  const program = join(home, "bin", "diff-cover");
  if (!existsSync(program)) {
    execFileSync("python3", ["-m", "venv", home]);
    execFileSync(join(home, "bin", "pip"), ["install", "--quiet", `diff-cover==${version}`]);
  }
  return program;
}

export function besideDiffCover(format: keyof typeof formats, megabytes: number): Measure {
  const { root, report, memory, run } = diffCoverage(format, megabytes);
  const program = installDiffCover();
  return {
    name: `diff coverage from ${megabytes} MB of ${format} against diff-cover`,
    target: 1,
    samples: 3,
    memory,
    subject: run,
    baseline() {
      const output = execFileSync(program, [report, "--compare-branch", "main"], { cwd: root, env: cleanEnv });
      if (!output.includes(`Missing: ${changedFiles * 50} lines`)) throw new Error(`diff-cover disagrees:\n${output}`);
    },
  };
}
