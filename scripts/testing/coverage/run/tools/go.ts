import { join } from "node:path";
import { z } from "zod";
import { jsonIn } from "../results.ts";
import type { Tests, Tool } from "../tool.ts";

const event = z.object({ Action: z.string(), Package: z.string(), Test: z.string(), Output: z.string() }).partial();
const eventIn = (line: string): z.infer<typeof event> => event.safeParse(jsonIn(line)).data ?? { Output: `${line}\n` };

/** A package that fails outside its tests, as when it does not compile, is named itself. */
function tests(_: string[], printed: string): Tests {
  const ends = printed
    .split("\n")
    .filter((line) => /"Action":"(pass|fail)"/.test(line))
    .map(eventIn);
  const failed = ends.filter(({ Action }) => Action === "fail");
  const failing = failed
    .filter(({ Test, Package }) => Test || !failed.some((other) => other.Test && other.Package === Package))
    .map(({ Package, Test }) => [Package, Test].filter(Boolean).join(" > "));
  return { ran: ends.filter(({ Test }) => Test).length, failing };
}

export const go: Tool = {
  id: "go",
  source: /\.go$/,
  testFiles: /_test\.go$/,
  // `./...` stops at the edge of a module, so each one runs by itself.
  fits: ({ manager, folder }) => manager === "go" && folder.has("go.mod"),
  async plan({ output, testCommand }) {
    const report = join(output, "cover.out");
    const flags = (testCommand.match(/(?<= )-(race\b|(tags|timeout|p)[= ][\w,]+)/g) ?? []).map((flag) =>
      flag.replace(" ", "="),
    );
    return {
      run: {
        command: "go",
        args: ["test", "-json", "-count=1", ...new Set(flags), `-coverprofile=${report}`, "./..."],
      },
      reports: () => [report],
      tests,
      readable: (printed) =>
        printed
          .split("\n")
          .map((line) => eventIn(line).Output ?? "")
          .filter((text) => !/^\s*(=== [A-Z]+|--- PASS)/.test(text))
          .join(""),
      downloads: [{ sign: /disabled by GOPROXY=off|toolchain not available/, install: "go mod download" }],
    };
  },
};
