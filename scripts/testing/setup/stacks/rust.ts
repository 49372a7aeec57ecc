import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { installLlvmCov } from "../../coverage/run/tools/cargo.ts";
import type { Stack } from "../stack.ts";

export const rust: Stack = {
  languages: ["rust"],
  source: /\.rs$/,
  fits: ({ manager }) => manager === "cargo",
  propose({ isWorkspace }, env) {
    const home = env.CARGO_HOME ?? join(env.HOME ?? env.USERPROFILE ?? "", ".cargo");
    const folders = [join(home, "bin"), ...(env.PATH ?? env.Path ?? "").split(delimiter)];
    const found = ["cargo-llvm-cov", "cargo-tarpaulin"].find((name) =>
      folders.some((folder) => [name, `${name}.exe`].some((file) => existsSync(join(folder, file)))),
    );
    return {
      framework: "cargo-test",
      coverageTool: found ?? "cargo-llvm-cov",
      testCommand: isWorkspace ? "cargo test --workspace" : "cargo test",
      install: found ? null : installLlvmCov,
      ignore: ["target/", "lcov.info"],
      layout: "A file's tests go at its end, in a `#[cfg(test)]` module. Tests of the public API go in `tests/`.",
      edits: {},
      notes: found
        ? []
        : ["The tests need no install. cargo-llvm-cov is compiled into your cargo folder, which takes minutes."],
    };
  },
};
