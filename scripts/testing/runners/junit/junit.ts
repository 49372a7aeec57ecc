import { join } from "node:path";
import type { Runner } from "../runner.ts";
import { mavenCommand, moduleOf, reactorOf } from "./poms.ts";

export const junit: Runner = {
  id: "junit",
  owns: (path) => path.endsWith(".java"),
  isDefault: true,
  traces: false,
  reusesProcess: true,
  // No import is just this, so `isSetUpFor` decides, and a project without Maven is left to its own command.
  module: "org.junit",
  isSetUpFor: ({ root, path, specifiers }) =>
    moduleOf(root, path) !== undefined && !specifiers.includes("org.testng.annotations.Test"),
  launch: (_, runtime) => ({
    folder: ".",
    command: process.execPath,
    args: [join(runtime, "junit-driver.mjs")],
    env: {},
  }),
  suite({ root, path }) {
    const { top } = reactorOf(root, moduleOf(root, path) ?? ".");
    return { folder: top, command: mavenCommand(root, top), args: ["--batch-mode", "test"], env: {} };
  },
};
