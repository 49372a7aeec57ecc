import { join, posix } from "node:path";
import { expect, test } from "vitest";
import { projectRoot, read } from "../support/repository.ts";
import { pathsIn, pluginNames } from "./plugins.ts";

const folderOf = (path: string) => path.split("/")[0].replace(/\.ts$/, "");

/** An import may stay in its folder or go to a lower layer. The build and other tools stand above the plugins. */
function layerOf(folder: string) {
  if (folder === "core") return 0;
  if (folder === "detect" || folder === "syntax") return 1;
  return pluginNames.includes(folder) ? 2 : 3;
}

test("imports only point down", () => {
  const scripts = join(projectRoot, "scripts");
  const imports = pathsIn(scripts)
    .filter((path) => path.endsWith(".ts"))
    .flatMap((from) =>
      [...read(scripts, from).matchAll(/\b(?:from |import ?\(?)"(\.[^"]*\.ts)"/g)].map(([, path]) => ({
        from,
        to: posix.join(posix.dirname(from), path),
      })),
    )
    .filter(({ from, to }) => folderOf(from) !== folderOf(to));
  expect(imports).toContainEqual({ from: "journal/main.ts", to: "core/cli/main.ts" });
  expect(imports.filter(({ from, to }) => layerOf(folderOf(to)) >= layerOf(folderOf(from)))).toEqual([]);
});
