import { type Ecosystem, mostShown } from "../ecosystem.ts";

const manifest = "CMakeLists.txt";
const testMarks = {
  gtest: /\b(gtest|googletest|gmock)/i,
  catch2: /\bcatch2?\b(?!\s*\()|catch_discover/i,
  doctest: /\bdoctest/i,
  "qt-test": /Qt[^\s:]*::Test\b/,
  "boost-test": /unit_test_framework/,
};

export const cmake: Ecosystem = {
  languages: ["cpp", "c"],
  manifests: [manifest],
  // One build takes in every folder below it, so those are no packages.
  applies: (folder) => /^\s*project\s*\(/im.test(folder.text(manifest)),
  workspace: async () => [],

  async describe(folder) {
    const files = folder.find(/(^|\/)CMakeLists\.txt$|^cmake\/.*\.cmake$/, 100);
    const codeOf = (file: string): string => folder.text(file).replace(/#.*/g, "");
    const fileWith = (pattern: RegExp): string | undefined => files.find((file) => pattern.test(codeOf(file)));
    const registers = fileWith(/\b(enable_testing|add_test|\w+_discover_tests)\s*\(|include\s*\(\s*CTest/i);
    const ofTests = files.filter((file) => /test/i.test(file));
    const qt = fileWith(/find_package\s*\(\s*Qt/i);
    // Tests that are off by default have to be asked for.
    const switches = [...codeOf(manifest).matchAll(/option\s*\(\s*(\w+)\s+"[^"]*"\s*(?:OFF\s*)?\)/gi)]
      .map(([, name = ""]) => name)
      .filter((name) => /^(\w+_)?((BUILD|ENABLE|WITH)_(UNIT_?)?TEST(S|ING)?)$|^[a-z]+_TESTS?$/i.test(name));
    const build = (flags: string[]): string => ["cmake -S . -B build", ...flags, "&& cmake --build build"].join(" ");
    const test = `${build(switches.map((name) => `-D${name}=ON`))} && ctest --test-dir build --output-on-failure`;
    const isLibrary = /add_library\s*\(/i.test(codeOf(manifest) + codeOf(`src/${manifest}`)) && folder.has("include");
    return {
      name: folder.match(manifest, /^\s*project\s*\(\s*"?([\w.-]+)/im),
      versions: {
        cpp: folder.match(manifest, /(?:CXX_STANDARD\s+|cxx_std_)(\d+)/),
        c: folder.match(manifest, /(?:_C_STANDARD\s+|\bc_std_)(\d+)/),
      },
      packageManager: folder.shows(manifest, "cmake"),
      testFramework:
        mostShown(folder, ofTests, testMarks) ??
        (registers ? mostShown(folder, [manifest], testMarks) : null) ??
        folder.shows(registers, "ctest"),
      frameworks: qt
        ? [{ id: "qt", version: folder.match(qt, /find_package\s*\(\s*Qt(\d)/i)?.value ?? null, source: folder.at(qt) }]
        : [],
      projectType: isLibrary ? folder.shows(manifest, "library") : null,
      commands: { test: folder.shows(registers, test), build: folder.shows(manifest, build([])) },
    };
  },
};
