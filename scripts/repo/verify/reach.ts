import { statSync } from "node:fs";
import { join, posix } from "node:path";
import { clip } from "../../core/words.ts";
import { valueAt } from "../../detect/data.ts";
import { type Folder, openFolder } from "../../detect/folder.ts";
import { runners } from "./definitions.ts";
import { hazardOf, rewritingFlag } from "./hazards.ts";

// This reads more than a command would really run. A command that is passed over costs a label, and one that rewrites
// files may cost the user's work.

interface Search {
  root: string;
  /** Every folder with a package.json, for calls that reach a workspace's packages. */
  members: string[];
  open(path: string): Folder;
  seen: Set<string>;
}

const mostSteps = 20_000;
const toMembers = /^(turbo|lerna|nx|vp|workspaces?|recursive|-r|-w|-ws|-F|--filter|--workspaces?|--recursive)$/;
const toFolder = /^(cd|pushd|-C|-d|--prefix|--dir|--cwd|--directory|--project|--working-dir(ectory)?)$/;

/** A folder and each one above it, where runners and linters look for their files. */
const upwards = (path: string): string[] => (path === "." ? ["."] : [path, ...upwards(posix.dirname(path))]);

function located({ root }: Search, from: string, name: string, kind: "isFile" | "isDirectory"): string | null {
  const path = posix.join(from, name).replace(/(?<=.)\/$/, "");
  try {
    return !path.startsWith("..") && statSync(join(root, path))[kind]() ? path : null;
  } catch {
    return null;
  }
}

function names(word: string, name: string): boolean {
  const bare = word.replace(/^(npm|pnpm|yarn|bun):/, "");
  if (name === "test" && /^(t|tst)$/.test(bare)) return true;
  // `env:script` is how hatch and nx name one, and `/^lint:/` is pnpm's pattern.
  const prefix = /^\/\^([\w:-]+)/.exec(bare)?.[1] ?? /^([\w:-]+)[*{]/.exec(bare)?.[1];
  return prefix ? name.startsWith(prefix) : bare === name;
}

async function inDefinitions(search: Search, from: string, words: string[]): Promise<string | null> {
  for (const { programs, read } of runners) {
    const at = words.findIndex((word) => programs.test(posix.basename(word)));
    if (at < 0) continue;
    const given = words.slice(at + 1);
    const isScoped = /^(hatch|nx)$/.test(words[at] ?? "");
    const asked = isScoped ? [...given, ...given.map((word) => word.replace(/^[^:]*:/, ""))] : given;
    const passed = given.includes("--") ? given.slice(given.indexOf("--") + 1) : [];
    const flags = [...passed, ...given.filter((word) => /^-[uwiaA]$/.test(word) && given.at(-1) === word)];
    const spreads = words.some((word) => toMembers.test(word));
    for (const path of new Set([...upwards(from), ...(spreads ? search.members : [])])) {
      const definitions = await read(search.open(path), words);
      const called = [...definitions.keys()].filter((name) => name && asked.some((word) => names(word, name)));
      const isBare =
        called.length === 0 &&
        given.every((word, index) => /^-|^\d+$/.test(word) || toFolder.test(given[index - 1] ?? "") || word === "run");
      for (const name of isBare ? [""] : words[at] === "tox" && called.length === 0 ? ["base"] : called) {
        const lines = (definitions.get(name) ?? []).map((line) => [line, ...flags].join(" "));
        const found = await inLines(search, path, lines.join("\n"));
        if (found) return found;
      }
      if (called.length > 0 && !spreads) break;
    }
  }
  return null;
}

/** A shell script is read like a command. In any other, only a spelled-out flag can be seen. */
async function inScripts(search: Search, from: string, words: string[]): Promise<string | null> {
  for (const [at, word] of words.entries()) {
    const isRun = /^(node|tsx|bun|zx|python3?|ruby|php|run|(ba|z)?sh|source|\.|exec)$/.test(words[at - 1] ?? "");
    if (!(isRun || /\.(ba)?sh$/.test(word) || (word.includes("/") && !/^[a-z]/.test(words.slice(0, at).join(" ")))))
      continue;
    const path = located(search, from, word.replace(/^.*\$[{(]?\w+[})]?\//, ""), "isFile");
    if (!path || /(^|\/)((node_modules|vendor|\.?venv)\/|gradlew$|mvnw$)|[._](test|spec)\./.test(path)) continue;
    const text = search.open(".").text(path);
    if (/\.(ba)?sh$/.test(path) || /^#!.*sh\b/.test(text) || /sh$/.test(words[at - 1] ?? "")) {
      const found = await inLines(search, from, text);
      if (found) return found;
    } else if (rewritingFlag.test(text))
      return `${path} may rewrite files, as it holds ${rewritingFlag.exec(text)?.[0]}`;
  }
  return null;
}

/** Two linters fix by default when their settings say so. */
async function inSettings({ open }: Search, from: string, step: string): Promise<string | null> {
  for (const folder of upwards(from).map(open)) {
    const says = (file: string): string => `${posix.join(folder.path, file)} makes \`${clip(step, 80)}\` rewrite files`;
    if (/\bruff(?! format)(\s|$)/.test(step) && !/--(no-fix|diff)\b/.test(step)) {
      for (const file of ["pyproject.toml", "ruff.toml", ".ruff.toml"]) {
        const data = await folder.parse(file, "toml");
        const ruff = file === "pyproject.toml" ? valueAt(data, "tool.ruff") : data;
        if (valueAt(ruff, "fix") === true || valueAt(ruff, "fix-only") === true) return says(file);
      }
    }
    const golangci = folder.names.find((name) => name.startsWith(".golangci."));
    const fixes = golangci && /^\s*"?fix"?\s*[:=]\s*true/m.test(folder.text(golangci));
    if (fixes && /\bgolangci-lint\S* run\b/.test(step) && !step.includes("--fix=false")) return says(golangci);
  }
  return null;
}

async function inLines(search: Search, start: string, text: string): Promise<string | null> {
  let folder = start;
  const code = text
    .replace(/\\\n/g, " ")
    .replace(/(^|\s)#.*/g, "")
    // A program is often found by `$(which black)`, or held in a variable of its own name.
    .replace(/\$\((?:shell )?(?:which|command -v) ([\w-]+)[^)]*\)/g, "$1")
    .replace(/\$[({]([A-Z_]+)[)}](?!\/)/g, (_, name) => name.toLowerCase().replaceAll("_", "-"));
  // What is only printed does nothing, such as the advice to run the linter with --fix.
  const spoken = /\b(?:echo|printf)\s+(?:-\w+\s+)?(?:"(?:[^"`$\\]|\\.|\$(?!\())*"|'[^']*'|[^;&|`$\n"']*)/g;
  for (const part of code.replace(spoken, "").split(/&&?|\|\|?|[;\n`]|\$\(/)) {
    const step = part
      .replace(/["'()\\]/g, " ")
      .replace(/\s+/g, " ")
      .trim();
    const words = step.split(/[ ,]|(?<=^|\s-[\w-]+)=/).filter(Boolean);
    const quoted = /^[\s(]*cd\s+(["'])(.*?)\1/.exec(part)?.[2];
    const places = [...(quoted ? [quoted] : []), ...words.filter((_, at) => toFolder.test(words[at - 1] ?? ""))];
    // Each line of a recipe starts afresh, and a subshell comes back, so both folders are looked at.
    const moved = places.flatMap((place) =>
      [folder, start].flatMap((base) => located(search, base, place, "isDirectory") ?? []),
    )[0];
    if (moved && /^(cd|pushd)$/.test(words[0] ?? "")) folder = moved;
    const hazard = hazardOf(step);
    if (hazard) return `\`${clip(step, 80)}\` ${hazard}`;
    const isNested = folder !== start && /\n|\(/.test(code);
    for (const from of new Set([moved ?? folder, ...(isNested ? [start] : [])])) {
      const key = `${from}\n${step}`;
      if (step === "" || search.seen.has(key)) continue;
      if (search.seen.add(key).size > mostSteps) return "it leads to more steps than can be looked through";
      const found =
        (await inSettings(search, from, step)) ??
        (await inDefinitions(search, from, words)) ??
        (await inScripts(search, from, words));
      if (found) return found;
    }
  }
  return null;
}

/** Gives the reason not to run a command, from its own text and from every script, target and task behind it. */
export function hazardFinder(root: string, files: string[]): (command: string) => Promise<string | null> {
  const folders = new Map<string, Folder>();
  const open = (path: string): Folder => {
    const folder = folders.get(path) ?? openFolder({ root, files: [], warnings: new Set() }, path);
    folders.set(path, folder);
    return folder;
  };
  const manifests = files.filter(
    (path) => /(^|\/)(package|project)\.json$/.test(path) && !path.includes("node_modules/"),
  );
  const members = manifests.map((path) => posix.dirname(path));
  return (command) => inLines({ root, members, open, seen: new Set() }, ".", command);
}
