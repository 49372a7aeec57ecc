import { join } from "node:path";
import { shellWord } from "../../../../core/words.ts";
import { printedTests } from "../results.ts";
import { type Tool, works } from "../tool.ts";

const source = /\.(c|cc|cpp|cxx|h|hh|hpp|hxx)$/;

export const gcovr: Tool = {
  id: "gcovr",
  source,
  testFiles: source,
  fits: ({ manager, framework }) => manager === "cmake" && framework !== null,
  async plan({ output, cache, testCommand }, machine) {
    if (!(await works(machine, "gcovr", "--version"))) return { install: "pipx install gcovr" };
    const build = join(output, "build");
    const report = join(output, "cobertura.xml");
    const configure = [
      ...[
        "-S",
        ".",
        "-B",
        build,
        "-DCMAKE_BUILD_TYPE=Debug",
        "-DCMAKE_C_FLAGS=--coverage",
        "-DCMAKE_CXX_FLAGS=--coverage",
      ],
      `-DFETCHCONTENT_BASE_DIR=${join(cache, "cmake")}`,
      ...(testCommand.match(/-D\w+=ON\b/g) ?? []),
    ];
    return {
      before: [
        { command: "cmake", args: [...configure, "-DFETCHCONTENT_FULLY_DISCONNECTED=ON"] },
        { command: "cmake", args: ["--build", build] },
      ],
      run: { command: "ctest", args: ["--test-dir", build, "--output-on-failure"] },
      after: [{ command: "gcovr", args: ["--root", ".", "--exclude", ".*/CMakeFiles/", "--xml", report, build] }],
      reports: () => [report],
      tests(results, printed) {
        const read = printedTests(/tests failed out of (\d+)/g, /^\s+\d+ - (.+) \((?!Disabled|Skipped)[^()]+\)/gm);
        return /No tests were found/.test(printed) ? { ran: 0, failing: [] } : read(results, printed);
      },
      downloads: [
        { sign: /FetchContent|FETCHCONTENT_FULLY/, install: ["cmake", ...configure].map(shellWord).join(" ") },
      ],
    };
  },
};
