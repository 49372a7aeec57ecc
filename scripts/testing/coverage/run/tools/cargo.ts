import { join } from "node:path";
import { printedTests } from "../results.ts";
import { type Job, type Plan, type Tool, works } from "../tool.ts";

const rust: Pick<Tool, "source" | "testFiles" | "fits" | "isRunBy"> = {
  source: /\.rs$/,
  // Any source file may hold tests.
  testFiles: /\.rs$/,
  fits: ({ manager }) => manager === "cargo",
  isRunBy: (each, outer) => outer.isWorkspace && !each.isWorkspace,
};

function planOf({ output, testCommand }: Job, args: string[]): Plan {
  const features = testCommand.includes("--all-features") ? ["--all-features"] : [];
  return {
    // In CI, cargo-llvm-cov would add its rustup component unasked.
    env: { CARGO_NET_OFFLINE: "true", CARGO_LLVM_COV_SETUP: "no" },
    run: { command: "cargo", args: [...args, "--workspace", ...features] },
    reports: () => [join(output, "lcov.info")],
    tests: printedTests(/^test result: \w+\. (\d+) passed; (\d+) failed/gm, /^test (.+) \.\.\. FAILED$/gm),
    downloads: [
      { sign: /llvm-tools/, install: "rustup component add llvm-tools-preview" },
      { sign: /--offline|offline mode/, install: "cargo fetch" },
    ],
  };
}

export const installLlvmCov = "cargo install cargo-llvm-cov --locked && rustup component add llvm-tools-preview";

export const llvmCov: Tool = {
  id: "cargo-llvm-cov",
  ...rust,
  plan: async (job, machine) =>
    (await works(machine, "cargo", "llvm-cov", "--version"))
      ? planOf(job, ["llvm-cov", "--ignore-run-fail", "--lcov", "--output-path", join(job.output, "lcov.info")])
      : { install: installLlvmCov },
};

export const tarpaulin: Tool = {
  id: "tarpaulin",
  ...rust,
  async plan(job, machine) {
    if (!(await works(machine, "cargo", "tarpaulin", "--version")))
      return { install: "cargo install cargo-tarpaulin --locked" };
    // In the usual target folder, tarpaulin would clean the user's build away.
    const target = ["--target-dir", join(job.directory, "target", "tarpaulin-build"), "--skip-clean"];
    const plan = planOf(job, ["tarpaulin", "--no-fail-fast", ...target, "--out", "Lcov", "--output-dir", job.output]);
    return { ...plan, belowThreshold: /below the failure threshold/ };
  },
};
