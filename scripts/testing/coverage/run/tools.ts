import type { Tool } from "./tool.ts";
import { jest } from "./tools/jest.ts";
import { nodeTest } from "./tools/node-test.ts";
import { vitest } from "./tools/vitest.ts";
import { c8, nyc } from "./tools/wrappers.ts";

/** Of those that fit a package, the first that is installed runs. */
export const tools: Tool[] = [vitest, jest, c8, nyc, nodeTest];
