import { join, posix } from "node:path";
import { Problem } from "../../../core/problem.ts";
import { javascript } from "../../languages/javascript/javascript.ts";
import { installedPackage } from "../installed.ts";
import { type Call, packagesAbove, pickFlags, testCalls } from "../package-scripts.ts";
import type { Launch, Runner, TestFileFacts } from "../runner.ts";

const takesValue = /^(-r|-C|--(import|require|loader|experimental-loader|conditions|env-file(-if-exists)?))$/;
const shapesTheRun =
  /^(-r|-C|--(import|require|loader|conditions|env-file(-if-exists)?|expose[-_]gc|enable-source-maps|no-[\w-]+|experimental-(?!test-(coverage|isolation))[\w-]+))$/;

function testCall({ root, path }: TestFileFacts): { folder: string; call?: Call } {
  const packages = packagesAbove(root, path);
  for (const each of packages) {
    const call = testCalls(each, /^(node|tsx|borp)$/).find(
      ({ program, args }) => program === "borp" || args.includes("--test"),
    );
    if (call) return { folder: each.folder, call };
  }
  return { folder: packages[0]?.folder ?? "." };
}

/** Node's flags from the test script, and tsx where the script's own do not get TypeScript loaded. */
function nodeLaunch(file: TestFileFacts): Launch {
  const { folder, call } = testCall(file);
  const args = pickFlags(call?.args ?? [], shapesTheRun, takesValue);
  const isTypeScript = /\.[cm]?tsx?$/.test(file.path);
  const loadsIt = /tsx|ts-node|swc|esbuild|jiti|tsimp|babel|oxc|-types|register|loader/.test(
    [...args, call?.env.NODE_OPTIONS].join(" "),
  );
  const stripsTypes = Boolean((process.features as { typescript?: string | false }).typescript);
  if (call?.program === "tsx" || (isTypeScript && !loadsIt && !stripsTypes)) {
    if (!installedPackage(join(file.root, folder), "tsx")) {
      throw new Problem(
        `${file.path} needs tsx to run under Node ${process.versions.node}, and tsx is not installed.`,
        'Install it (`npm install --save-dev tsx`), or give another loader to `node --test` in the "test" script.',
      );
    }
    args.push("--import", "tsx");
  }
  return { folder, command: process.execPath, args, env: call?.env ?? {} };
}

export const nodeTest: Runner = {
  id: "node-test",
  module: "node:test",
  owns: javascript.owns,
  isDefault: true,
  traces: true,
  tracesByLine: true,
  rereads: true,
  reusesProcess: false,
  isSetUpFor: (file) => testCall(file).call !== undefined,
  launch(file, runtime) {
    const launch = nodeLaunch(file);
    return { ...launch, args: [join(runtime, "node-test-driver.mjs"), ...launch.args] };
  },
  suite(file, testFiles) {
    const launch = nodeLaunch(file);
    // Left to itself, Node 20 finds no TypeScript file, and passes.
    const paths = testFiles
      .map((path) => `./${posix.relative(launch.folder, path)}`)
      .filter((path) => !path.startsWith("./../"));
    return { ...launch, args: [...launch.args, "--test", ...paths] };
  },
};
