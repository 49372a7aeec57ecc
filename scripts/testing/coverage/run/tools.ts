import type { Tool } from "./tool.ts";
import { llvmCov, tarpaulin } from "./tools/cargo.ts";
import { dotnet } from "./tools/dotnet.ts";
import { gcovr } from "./tools/gcovr.ts";
import { go } from "./tools/go.ts";
import { gradle, maven } from "./tools/jacoco.ts";
import { jest } from "./tools/jest.ts";
import { nodeTest } from "./tools/node-test.ts";
import { coveragePy, pytestCov } from "./tools/python.ts";
import { simplecov } from "./tools/simplecov.ts";
import { vitest } from "./tools/vitest.ts";
import { c8, nyc } from "./tools/wrappers.ts";

/** Of those that fit a package, the first that is installed runs. */
export const tools: Tool[] = [
  vitest,
  jest,
  c8,
  nyc,
  nodeTest,
  pytestCov,
  coveragePy,
  go,
  llvmCov,
  tarpaulin,
  maven,
  gradle,
  dotnet,
  simplecov,
  gcovr,
];
