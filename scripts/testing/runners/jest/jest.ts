import { join } from "node:path";
import { javascript } from "../../languages/javascript/javascript.ts";
import { installedRunner } from "../installed.ts";
import { isGivenToMocha } from "../mocha/mocha.ts";
import { isSetUp, nodeFlags, pickFlags, type Signs, startingPoint } from "../package-scripts.ts";
import type { Launch, Runner, TestFileFacts } from "../runner.ts";

const signs: Signs = {
  name: "jest",
  program: /(^|\/)jest(\.js)?$/,
  configs: ["js", "ts", "mjs", "mts", "cjs", "cts", "json"].map((extension) => `jest.config.${extension}`),
};

const valued =
  "-c|--(config|env|testEnvironment|testEnvironmentOptions|rootDir|preset|testTimeout|transform|moduleNameMapper|globals)";
const listed = /^--(projects|roots|setupFiles|setupFilesAfterEnv|testMatch|testRegex|modulePaths)$/;

/** The flags that say how tests are loaded, without those that choose tests or shape the output. */
function settingsIn(args: string[]): string[] {
  const lists = args.flatMap((word, at) => {
    if (!listed.test(word.replace(/=.*/s, ""))) return [];
    const next = args.findIndex((other, place) => place > at && other.startsWith("-"));
    return args.slice(at, next < 0 ? undefined : next);
  });
  const wanted = new RegExp(`^(${valued}|--(clear|reset|restore)Mocks|--resetModules)$`);
  return [...lists, ...pickFlags(args, wanted, new RegExp(`^(${valued})$`))];
}

function setUpOf(file: TestFileFacts): Launch & { node: string[]; installation: string } {
  const { folder, calls } = startingPoint(file.root, file.path, signs);
  const [call] = calls;
  return {
    folder,
    command: process.execPath,
    args: settingsIn(call?.args ?? []),
    env: call?.env ?? {},
    node: nodeFlags(call),
    installation: installedRunner(file, folder, "jest"),
  };
}

export const jest: Runner = {
  id: "jest",
  module: "@jest/globals",
  owns: javascript.owns,
  traces: true,
  tracesByLine: true,
  reusesProcess: true,
  rereads: true,
  isSetUpFor: (file) => isSetUp(file.root, file.path, signs) && !isGivenToMocha(file),
  launch(file, runtime) {
    const { node, installation, args, ...launch } = setUpOf(file);
    const worker = [...node, join(runtime, "jest-worker.mjs"), installation, ...args];
    return { ...launch, args: [join(runtime, "jest-driver.mjs"), ...worker] };
  },
  suite(file) {
    const { node, installation, args, ...launch } = setUpOf(file);
    return { ...launch, args: [...node, join(installation, "bin", "jest.js"), ...args, "--ci"] };
  },
};
