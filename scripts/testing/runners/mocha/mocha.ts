import { join, posix } from "node:path";
import picomatch from "picomatch";
import { javascript } from "../../languages/javascript/javascript.ts";
import { installedRunner } from "../installed.ts";
import { type Call, isSetUp, nodeFlags, type Signs, startingPoint } from "../package-scripts.ts";
import type { Launch, Runner, TestFileFacts } from "../runner.ts";

const signs: Signs = {
  name: "mocha",
  program: /(^|\/)(_?mocha|ts-mocha)(\.js)?$/,
  configs: ["cjs", "js", "mjs", "yaml", "yml", "jsonc", "json"].map((extension) => `.mocharc.${extension}`),
};

/** Of several scripts, the one whose folders or patterns take in the file. */
function callFor(calls: Call[], path: string): Call | undefined {
  const takesIn = (word: string): boolean =>
    /^[^-]/.test(word) && picomatch.isMatch(path, [posix.normalize(word), posix.join(word, "**")]);
  return calls.find(({ args }) => args.some(takesIn));
}

/** For a package that has another runner too. */
export function isGivenToMocha({ root, path }: TestFileFacts): boolean {
  const { folder, calls } = startingPoint(root, path, signs);
  return callFor(calls, posix.relative(folder, path)) !== undefined;
}

/** ts-mocha is mocha with ts-node, and with flags of its own for the tsconfig. */
function withoutWrapper({ program, args, env }: Call): Pick<Call, "args" | "env"> {
  if (!program.endsWith("ts-mocha")) return { args, env };
  const at = args.findIndex((word) => /^(-p|--project)$/.test(word));
  const rest = args.filter(
    (word, place) => !/^--(paths|type-check)$/.test(word) && (at < 0 || (place !== at && place !== at + 1)),
  );
  const own = {
    _TS_PROJECT_PATH__: (at < 0 ? undefined : args[at + 1]) ?? "./tsconfig.json",
    ...(args.includes("--paths") && { TS_CONFIG_PATHS: "true" }),
  };
  return { args: ["--require", "ts-mocha", ...rest], env: { ...env, ...own } };
}

function setUpOf(file: TestFileFacts): Launch & { node: string[]; installation: string } {
  const { folder, calls } = startingPoint(file.root, file.path, signs);
  const call = callFor(calls, posix.relative(folder, file.path)) ?? calls[0];
  const { args = [], env = {} } = call ? withoutWrapper(call) : {};
  return {
    folder,
    command: process.execPath,
    args: args.filter((word) => !/^(-w|--watch|--inspect\S*)$/.test(word)),
    env,
    node: nodeFlags(call),
    installation: installedRunner(file, folder, "mocha"),
  };
}

export const mocha: Runner = {
  id: "mocha",
  module: "mocha",
  owns: javascript.owns,
  traces: true,
  tracesByLine: true,
  reusesProcess: true,
  rereads: true,
  isSetUpFor: ({ root, path }) => isSetUp(root, path, signs),
  launch(file, runtime) {
    const { node, installation, args, ...launch } = setUpOf(file);
    return { ...launch, args: [join(runtime, "mocha-driver.mjs"), installation, JSON.stringify(node), ...args] };
  },
  suite(file, testFiles) {
    const { node, installation, args, ...launch } = setUpOf(file);
    const paths = testFiles
      .map((path) => posix.relative(launch.folder, path))
      .filter((path) => !path.startsWith("../"));
    return { ...launch, args: [...node, join(installation, "bin", "mocha.js"), ...paths, ...args] };
  },
};
