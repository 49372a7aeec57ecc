import { posix } from "node:path";
import { shellWord } from "../../core/words.ts";
import { type Ecosystem, idsOf } from "../ecosystem.ts";
import type { Folder } from "../folder.ts";

const frameworks = {
  gin: "github.com/gin-gonic/gin",
  echo: "github.com/labstack/echo",
  fiber: "github.com/gofiber/fiber",
};

/** The first words of a directive's lines, whether it has one line or a list in brackets. */
function directive(folder: Folder, file: string, name: string): string[] {
  const text = folder.text(file).replace(/^.*\/\/ indirect.*$|\/\/.*$/gm, "");
  return [...text.matchAll(new RegExp(`^[ \\t]*${name}\\b[ \\t]*(?:\\(([^)]*)\\)|(.+))`, "gm"))]
    .flatMap(([, list, line]) => (list ?? line ?? "").split("\n"))
    .flatMap((line) => /"(.+?)"|\S+/.exec(line)?.[0].replaceAll('"', "") ?? []);
}

export const go: Ecosystem = {
  languages: ["go"],
  manifests: ["go.mod", "go.work"],
  workspace: async (folder) => (folder.has("go.work") ? directive(folder, "go.work", "use") : null),

  async describe(folder, { members }) {
    const required = directive(folder, "go.mod", "require").map((path) => path.replace(/\/v\d+$/, ""));
    // `./...` stops at the edge of a module, so each module of a workspace is named.
    const modules = members.map(({ path }) => shellWord(`./${posix.relative(folder.path, path)}/...`));
    const all = [...(folder.has("go.mod") ? ["./..."] : []), ...modules].join(" ");
    const hasLinter = folder.names.some((name) => name.startsWith(".golangci."));
    return {
      packageManager: "go",
      testFramework: "go-test",
      frameworks: idsOf(frameworks, (path) => required.includes(path)),
      commands: all
        ? {
            test: `go test ${all}`,
            lint: hasLinter ? `golangci-lint run ${all}` : `go vet ${all}`,
            format: `go fmt ${all}`,
            build: `go build ${all}`,
          }
        : {},
    };
  },
};
