import { type Ecosystem, frameworksOf, mostShown } from "../ecosystem.ts";

const manifest = "Package.swift";
const testMarks = { "swift-testing": /^(@\S+ )*import Testing\b/m, xctest: /^(@\S+ )*import XCTest\b/m };

export const swift: Ecosystem = {
  languages: ["swift"],
  manifests: [manifest],
  ordinaryTest: /^swift test( (-v|--parallel))*$/,

  async describe(folder) {
    const code = folder.text(manifest);
    const shows = (value: string | false) => folder.shows(manifest, value || null);
    const vapor = /vapor\/vapor(?:\.git)?"(?:[^)\n]*?"(\d[^"]*))?/.exec(code);
    const frameworks = frameworksOf({ vapor: "vapor" }, folder.at(manifest), () =>
      vapor ? (vapor[1] ?? null) : undefined,
    );
    const type = /\.library\(/.test(code) ? "library" : /\.executable/.test(code) && !vapor ? "cli" : null;
    return {
      name: folder.match(manifest, /Package\(\s*name:\s*"([^"]+)"/),
      versions: { swift: folder.match(manifest, /swift-tools-version:\s*([\d.]+)/) },
      packageManager: shows("swiftpm"),
      testFramework: mostShown(folder, folder.find(/Tests?\/.*\.swift$|Tests?\.swift$/, 40), testMarks),
      frameworks,
      projectType: folder.shows(manifest, type),
      commands: {
        test: shows(code.includes(".testTarget") && "swift test"),
        lint:
          folder.shows(folder.first(".swiftlint.yml"), "swiftlint") ??
          folder.shows(folder.first(".swift-format"), "swift format lint --recursive ."),
        format:
          folder.shows(folder.first(".swiftformat"), "swiftformat .") ??
          folder.shows(folder.first(".swift-format"), "swift format --in-place --recursive ."),
        build: shows("swift build"),
      },
    };
  },
};
