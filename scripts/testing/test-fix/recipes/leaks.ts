import { encloses, field, lineOf, type Node, parentsOf, partsOf, withTree } from "../../../syntax/parser.ts";
import type { Codebase } from "../../codebase.ts";
import { withSharedCode } from "../../hygiene/test-code.ts";
import type { SourceFile } from "../../languages/language.ts";
import type { Remark } from "./recipe.ts";
import { findHooks, type Hook, hasHooks } from "./set-up.ts";

/** What set-up does, the code that does it, and any sign that something undoes it or that it does not outlast the test. */
type Trace = [does: string, code: RegExp, undone: RegExp];

const database =
  /drop_all|\bdrop\s+(table|schema|database)|truncate|delete\s+from|\.delete\(|rollback|sqlite|:memory:|container|mock/i;
const folder: Trace = [
  "makes a temporary folder",
  /^[\w.]*\bmkdtemp(Sync)?\((?!.*\bdir=)/,
  /rmtree|\brm(dir)?(Sync)?\(|rimraf|\bremove(Sync)?\(/,
];
const tables: Trace = [
  "creates tables",
  /^[\w.]+\.create_all\(|^[\w.]+\.(execute|query)\(.*\bcreate table (?!if not)/is,
  database,
];

const python: Trace[] = [
  [
    "starts a patch",
    /^(mock\.|unittest\.mock\.)?patch\b.*\.start\(\)$|^[\w.]*patcher\w*\.start\(\)$/s,
    /\.stop(all)?\b/,
  ],
  [
    "sets an environment variable",
    /^os\.environ(\[.*\]\s*=|\.update\()/,
    /environ\.(pop|clear|copy)|del os\.environ|patch\.dict|dict\(os\.environ|["']environ["']/,
  ],
  ["changes the working folder", /^os\.chdir\(/, /getcwd|\.cwd\(|monkeypatch\.chdir/],
  [
    "overrides a dependency",
    /^[\w.]+\.dependency_overrides\[.*\]\s*=/,
    /dependency_overrides(\.(clear|pop)| = )|del .*dependency_overrides|(create_app|FastAPI)\(/,
  ],
  ["starts a process", /^(subprocess\.)?Popen\(/, /\.(kill|terminate|wait|communicate)\b/],
  ["opens a connection", /^([\w.]*engine|psycopg2?|asyncpg|pymysql)\.connect\(/, /\.(close|dispose)\b/],
  ["commits rows", /^[\w.]*(session|conn|connection|db)\.commit\(\)$/, database],
  folder,
  tables,
];

const javascript: Trace[] = [
  ["starts a server", /^[\w.]*(server|app|createServer\(.*\))\.listen\(/is, /\.(close|stop|destroy|unref)\b/],
  ["starts an interval", /^setInterval\(/, /clearInterval|\.unref\(|useFakeTimers/],
  [
    "opens a connection",
    /^(\w+\.)?(client|pool|mongoose|db)\.connect\(/,
    /\.(end|close|release|disconnect|destroy|quit)\b|mock/i,
  ],
  ["installs fake timers", /^sinon\.useFakeTimers\(/, /\.(restore|uninstall)\b/],
  ["stubs a shared object", /^sinon\.(stub|spy)\((console|process|Date|Math|fs|global|globalThis)\b/, /\.restore\b/],
  ["changes the working folder", /^process\.chdir\(/, /process\.cwd\(/],
  folder,
  tables,
];

/** Whether anything runs after the tests for this hook. What that does is not judged. */
function hasTeardown({ node, when }: Hook, hooks: Hook[]): boolean {
  if (/addfinalizer|add\w*Cleanup|enter\w*Context|atexit|onTestFinished|\.after\(/.test(node.text)) return true;
  if (when === "fixture") {
    const last = partsOf(field(node, "body")).at(-1);
    return node.descendantsOfType("yield").some(({ isNamed, parent }) => isNamed && parent?.id !== last?.id);
  }
  const owner = parentsOf(node).find(({ type }) => type === "class_definition");
  // A base class may hold the teardown.
  if (partsOf(field(owner, "superclasses")).some(({ text }) => !/^(unittest\.)?(IsolatedAsyncio)?TestCase$/.test(text)))
    return true;
  if (node.type === "call_expression" && /\breturn (async )?(\(\) =>|function)/.test(node.text)) return true;
  const scopeOf = (hook: Node): Node | undefined =>
    parentsOf(hook).find(({ type }) => /^(class_definition|statement_block|module|program)$/.test(type));
  return hooks.some((other) => other.when === "after" && encloses(scopeOf(other.node) ?? node, node));
}

function leaksIn(root: Node, path: string, nearby: () => string): Remark[] {
  const hooks = findHooks(root);
  return hooks.flatMap((hook) => {
    // What is set up once for the whole run cannot leak from one test into the next.
    const isForTheRun = hook.when === "fixture" && /scope\s*=\s*["']session/.test(hook.node.parent?.text ?? "");
    if (hook.when === "after" || isForTheRun || hasTeardown(hook, hooks)) return [];
    const steps = hook.node
      .descendantsOfType(["call", "call_expression", "assignment"])
      .filter((step) => !parentsOf(step).some(({ type }) => type === "with_item"))
      .map(({ text }) => text);
    const found = (root.type === "module" ? python : javascript)
      .filter(([, code, undone]) => steps.some((step) => code.test(step)) && !undone.test(nearby()))
      .map(([does]) => does);
    const reason = `${hook.name} ${found.join(" and ")}, and nothing undoes it`;
    return found.length > 0 ? [{ path, line: lineOf(hook.node), reason }] : [];
  });
}

/** Set-up that leaves something behind. It errs towards silence: any sign of cleaning up nearby counts. */
export async function findLeaks(codebase: Codebase, files: SourceFile[]): Promise<Remark[]> {
  const leaks: Remark[] = [];
  const setUpFiles = [...codebase.texts.keys()].filter((path) =>
    /(^|[/.])(global-?)?(setup|teardown)[^/]*\.[cm]?[jt]s$/i.test(path),
  );
  for (const { path, text } of files) {
    if (!hasHooks(path) || !/fixture|set_?up|before/i.test(text)) continue;
    const nearby = (): string =>
      [...withSharedCode(codebase, path), ...setUpFiles].map((each) => codebase.texts.get(each)).join("\n");
    leaks.push(...(await withTree(path, text, (root) => leaksIn(root, path, nearby))));
  }
  return leaks;
}
